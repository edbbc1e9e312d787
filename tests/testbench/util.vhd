library ieee;
use ieee.std_logic_1164.all;

package constants is
  constant MAGIC : std_logic_vector(7 downto 0) := x"2A";
end;
