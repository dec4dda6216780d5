"""Lists what a program may have been written against, from a release's source.

    python -m tests.core.released_names FOLDER >> tests/core/released-names.txt

Each line is a module, then its public names. A function has its parameters in parentheses:
"*" comes before those given only by keyword, and "=" follows those that have a default.
"""

import ast
import sys
from pathlib import Path

FREE_TO_CHANGE = {"web", "api", "demo", "management", "templatetags", "migrations"}


def parameters(arguments):
    ordered = [*arguments.posonlyargs, *arguments.args]
    required = len(ordered) - len(arguments.defaults)
    names = [x.arg + "=" * (index >= required) for index, x in enumerate(ordered)]
    by_keyword = zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True)
    keywords = [x.arg + "=" * (default is not None) for x, default in by_keyword]
    return ",".join([*names, *(["*"] if keywords else []), *keywords])


def names_in(body):
    for node in body:
        if isinstance(node, ast.FunctionDef):
            plain = not any("property" in ast.unparse(x) for x in node.decorator_list)
            yield node.name + (f"({parameters(node.args)})" if plain else "")
        elif isinstance(node, ast.ClassDef) and node.name != "Meta":
            yield node.name
            yield from (f"{node.name}.{x}" for x in names_in(node.body) if not x.startswith("_"))
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for target in getattr(node, "targets", None) or [node.target]:
                if getattr(target, "id", "") == "__all__":
                    yield from ast.literal_eval(node.value)
                else:
                    parts = getattr(target, "elts", [target])
                    yield from (x.id for x in parts if isinstance(x, ast.Name))


def lines_for(root):
    for path in sorted((root / "piledriving").rglob("*.py")):
        parts = path.relative_to(root).with_suffix("").parts
        names = [x for x in names_in(ast.parse(path.read_text()).body) if not x.startswith("_")]
        if names and not FREE_TO_CHANGE & set(parts):
            yield " ".join([".".join(parts).removesuffix(".__init__"), *dict.fromkeys(names)])


if __name__ == "__main__":
    sys.stdout.writelines(f"{line}\n" for line in lines_for(Path(sys.argv[1])))
