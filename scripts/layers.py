"""Holds src/ to the layers of docs/internals/architecture.md. Exit 1 means that it has broken them."""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

# From the bottom up. A folder uses those below it, and may use its neighbours if that makes no circle.
LAYERS = [
    ["base"],
    ["display"],
    ["hdl", "cache"],
    ["sim", "synth", "capture"],
    ["bus"],
    ["dut", "scenario"],
    ["env"],
    ["workers"],
    ["regress", "check", "prove", "init", "testbench", "export"],
    ["cli", "report"],
]
LAYER_OF = {folder: height for height, folders in enumerate(LAYERS) for folder in folders}

# Each pattern, and the only modules whose code may have it.
CONFINED = {
    r"\bFamily::[A-Z][a-z]": ("display",),
    r"\bRole::[A-Z][a-z]": ("env::roles",),
    r"\bHandshake::[A-Z][a-z]": ("env::ports",),
    r"\bSimulator::(Verilator|Icarus|Ghdl)|\b(verilator|icarus|ghdl|vpi)::": ("sim", "synth"),
}


def module_of(path: str) -> str:
    return path.removesuffix(".rs").removesuffix("/mod").replace("/", "::")


def code_of(text: str) -> str:
    """A file without its comments and its unit tests."""
    return re.sub(r"^\s*//.*", "", text.partition("#[cfg(test)]")[0], flags=re.MULTILINE)


def paths_in(module: str, code: str) -> Iterator[str]:
    """Every path into the crate that the code names, from the crate's root.

    If the code imports a module, as in `use super::{a, b}`, then `a::c::item` is such a path too.
    """
    parent = module.rpartition("::")[0]
    for start, middle, names in re.findall(r"\b(crate|super)::((?:\w+::)*)(\w+|\{[^}]*\})", code):
        prefix = f"{parent}::" if start == "super" and parent else ""
        for name in re.findall(r"[\w:]+", names):
            path = (prefix + middle + name).removesuffix("::self")
            yield path
            last = path.rpartition("::")[2]
            if last.islower():
                yield from (path + rest for rest in re.findall(rf"(?<![\w:]){last}((?:::\w+)+)", code))


def circle_in(graph: dict[str, set[str]]) -> list[str]:
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return [f"these import each other in a circle: {', '.join(error.args[1][1:])}"]
    return []


def failures(files: dict[str, str]) -> list[str]:
    """`files` has the text of each file, by its path inside src/."""
    found = []
    modules = {module_of(path) for path in files}
    by_module: dict[str, set[str]] = {}
    by_folder: dict[str, set[str]] = {}
    for path, text in files.items():
        module, code = module_of(path), code_of(text)
        folder = module.partition("::")[0]
        if folder in ("lib", "main") or module.endswith("::tests"):
            continue
        if path.endswith("mod.rs") and re.search(r"\b(fn|struct|enum|trait|impl|const)\b", code):
            found.append(f"{path} has more than a list of modules")
        for pattern, places in CONFINED.items():
            if (match := re.search(pattern, code)) and not module.startswith(places):
                found.append(f"{path} names `{match[0]}...`, which only {' and '.join(places)} may")
        for name in paths_in(module, code):
            owner = max((it for it in modules if f"{name}::".startswith(f"{it}::")), key=len, default="")
            other_folder = owner.partition("::")[0]
            if not owner or owner != name and f"{owner.replace('::', '/')}/mod.rs" in files:
                found.append(f"{path} does not import `{name}` from where it lives")
            elif LAYER_OF[other_folder] > LAYER_OF[folder]:
                found.append(f"{path} uses `{name}`, which is in a layer above it")
            else:
                by_module.setdefault(module, set()).update({owner} - {module})
                by_folder.setdefault(folder, set()).update({other_folder} - {folder})
    return found + circle_in(by_module) + circle_in(by_folder)


def main() -> int:
    source = Path(__file__).resolve().parents[1] / "src"
    found = failures({path.relative_to(source).as_posix(): path.read_text() for path in source.rglob("*.rs")})
    for failure in found:
        print(f"error: {failure}", file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
