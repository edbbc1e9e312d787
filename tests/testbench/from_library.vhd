library ieee, util;
use ieee.std_logic_1164.all;

entity from_library is
  port (answer : out std_logic_vector(7 downto 0));
end;

architecture rtl of from_library is
begin
  answer <= util.constants.MAGIC;
end;
