"""Make a reference page with field tables and a diagram for each spec."""

import html
import re

from .kaitai import Spec, links_of, type_names, types_of

NOTICE = "<!-- Generated from ksy/ by `make generate`. Do not edit. -->"
WIDTH, MARGIN, LABEL_WIDTH, BOX_HEIGHT, CHARACTER = 980, 12, 190, 42, 7.3


def cell(text: object) -> str:
    return " ".join(str(text).split()).replace("|", "\\|")


def table(header: list[str], rows: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])


def type_link(name: str, spec: Spec) -> str:
    other, _, local = name.rpartition("::")
    if other or local in spec.get("types", {}):
        return f"[{local}]({other and other + '.md'}#{local})"
    return name


def describe_type(field: Spec, spec: Spec) -> str:
    declared = field.get("type")
    if isinstance(declared, dict):
        cases = (
            f"{'otherwise' if case == '_' else case.rpartition('::')[2]}: {type_link(name, spec)}"
            for case, name in declared["cases"].items()
        )
        return f"by `{declared['switch-on']}`<br>" + "<br>".join(cases)
    text = type_link(type_names(field)[0], spec) if declared else "bytes"
    return text + (f", [{field['enum']}](#enum-{field['enum']})" if "enum" in field else "")


def describe_rules(field: Spec) -> str:
    keys = ("contents", "pos", "value", "size", "terminator", "encoding", "repeat-expr", "repeat-until", "if")
    rules = [f"{key} `{cell(field[key])}`" for key in keys if key in field]
    if field.get("size-eos") or field.get("repeat") == "eos":
        rules.append("to the end")
    valid = field.get("valid", {})
    for key, bound in valid.items() if isinstance(valid, dict) else [("eq", valid)]:
        rules.append(f"valid {key} `{cell(', '.join(map(str, bound)) if isinstance(bound, list) else bound)}`")
    return "<br>".join(rules)


def type_section(declared: Spec, spec: Spec) -> list[str]:
    groups = {
        "Parameter": [(param["id"], param) for param in declared.get("params", [])],
        "Field": [(field["id"], field) for field in declared.get("seq", [])],
        "Instance": list(declared.get("instances", {}).items()),
    }
    parts = []
    for title, fields in groups.items():
        rows = [
            [
                f"`{name}`",
                "computed" if "value" in field else describe_type(field, spec),
                describe_rules(field),
                cell(field.get("doc", "")),
            ]
            for name, field in fields
        ]
        if rows:
            parts.append(table([title, "Type", "Rules", "Meaning"], rows))
    return parts


def page(spec: Spec) -> str:
    name = spec["meta"]["id"]
    sources = ", ".join(f"[{file}.ksy](../../ksy/{file}.ksy)" for file in [name, *spec["meta"].get("imports", [])])
    parts = [NOTICE, f"# {spec['meta']['title']}", spec["doc"].strip()]
    parts += [f"Specs: {sources}. All numbers are big-endian.", f"![The fields of each type]({name}.svg)"]
    if "seq" in spec:
        parts += ["## The file", *type_section(spec, spec)]
    for type_name, declared in spec.get("types", {}).items():
        parts += [f"## {type_name}", declared["doc"].strip(), *type_section(declared, spec)]
    for enum_name, members in spec.get("enums", {}).items():
        described = {value: m if isinstance(m, dict) else {"id": m} for value, m in members.items()}
        rows = [[f"{v} (0x{v:x})", f"`{m['id']}`", cell(m.get("doc", ""))] for v, m in described.items()]
        parts += [f"## Enum {enum_name}", table(["Value", "Name", "Meaning"], rows)]
    return "\n\n".join(parts) + "\n"


def box_caption(field: Spec) -> tuple[str, bool]:
    """What to print under a field's name, and whether the field is a nested type."""
    names = [name.rpartition("::")[2] for name in type_names(field)]
    is_nested = any(not re.fullmatch(r"[usfb]\d+|str", name) for name in names)
    size = len(field["contents"]) if "contents" in field else field.get("size")
    caption = " | ".join(names) or "bytes"
    if len(caption) > 40:
        caption = f"one of {len(names)}, by {field['type']['switch-on']}"
    caption += f" ({size})" if isinstance(size, int) else ""
    return ("→ " if "pos" in field else "") + caption + (" × n" if "repeat" in field else ""), is_nested


def diagram(spec: Spec) -> str:
    legend = "Fields in file order. Blue: nested type. Dashed: conditional. × n: repeated. →: at an offset."
    shapes = [f'<text x="{MARGIN}" y="22" fill="#555">{legend}</text>']
    y = 36
    for type_name, declared in types_of(spec):
        links = [{"id": name, **link} for name, link in links_of(declared).items()]
        if not (fields := declared.get("seq", []) + links):
            continue
        title = "the file" if declared is spec else type_name
        shapes.append(f'<text x="{MARGIN}" y="{y + 25}" font-weight="bold">{title}</text>')
        x = LABEL_WIDTH
        for field in fields:
            caption, is_nested = box_caption(field)
            width = round(max(len(field["id"]), len(caption)) * CHARACTER) + 16
            if x + width > WIDTH - MARGIN:
                x, y = LABEL_WIDTH + 20, y + BOX_HEIGHT + 4
            dashes = ' stroke-dasharray="4 3"' if "if" in field else ""
            shapes.append(
                f'<rect x="{x}" y="{y}" width="{width}" height="{BOX_HEIGHT}" stroke="#444"'
                f' fill="{"#dbe9f8" if is_nested else "#f6f2e8"}"{dashes}/>'
                f'<text x="{x + 8}" y="{y + 17}">{field["id"]}</text>'
                f'<text x="{x + 8}" y="{y + 34}" fill="#555">{html.escape(caption)}</text>'
            )
            x += width + 3
        y += BOX_HEIGHT + 14
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{y}" font-family="monospace"'
        f' font-size="12"><rect width="{WIDTH}" height="{y}" fill="#fff"/>'
    )
    return "\n".join([opening, *shapes, "</svg>\n"])


def reference_pages(specs: dict[str, Spec]) -> dict[str, str]:
    rows = [[f"[{name}]({name}.md)", spec["meta"]["title"]] for name, spec in specs.items()]
    files = {"README.md": f"{NOTICE}\n\n# Format reference\n\n{table(['Spec', 'Describes'], rows)}\n"}
    for name, spec in specs.items():
        files |= {f"{name}.md": page(spec), f"{name}.svg": diagram(spec)}
    return files
