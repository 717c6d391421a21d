"""Expressions give what Jinja2 gives, but for the differences that the manual lists."""

import itertools
import json
import subprocess
import tomllib
from collections.abc import Iterator

import jinja2
from project import RASTRUM, InFolder

NUMBERS = ["7", "-7", "2.5", "3", "0.25"]
OPERATORS = ["+", "-", "*", "/", "//", "%", "<", ">=", "==", "!=", "and", "or"]
TEXTS = ["'Hello world'", "'  a b  '", "'é-Ü x'", "''", "'a,b,,c'", '"it\'s (ok) now"']
OF_TEXTS = """| upper ; | lower ; | title ; | capitalize ; | trim ; | length ; | list ; | reverse
    ; | replace('l', 'L') ; | replace('l', 'L', 1) ; | indent(2) ; | indent(2, true) ; | string
    ; | default('x') ; | default('x', true) ; | int ; | float(1) ; | trim('Hd')
    ; | first | default(0)
    ; | unique | list ; | sort ; | join('-') ; .split(',') ; .split() ; .split(none, 1)
    ; .split(',', 1) ; .startswith(('He', 'x')) ; .endswith('c') ; .upper() ; [1:3] ; [::-1] ; [-2:]
    ; * 2 ; ~ 1 ; + '!' ; < 'b' ; in 'a,b,,c' ; is string ; is lower ; is upper ; is number"""
LISTS = [
    "[3, 1, 2]",
    "[]",
    "['b', 'A', 'a', 'C']",
    "[2.5, 2.5, -1]",
    "range(7)",
    "[[2, 1], [1, 9]]",
]
OF_LISTS = """| length ; | first | default(0) ; | last | default(0) ; | min | default(0)
    ; | max | default(0) ; | max(case_sensitive=true) | default(0) ; | sum ; | sum(start=5) ; | sort
    ; | sort(reverse=true) ; | sort(case_sensitive=true) ; | reverse | list ; | unique | list
    ; | unique(case_sensitive=true) | list ; | batch(2) | list ; | batch(3, 0) | list
    ; | slice(2) | list ; | slice(3, 0) | list ; | select | list ; | select('odd') | list
    ; | reject('gt', 1) | list ; | select('in', [1, 'a']) | list ; | map('abs') | list
    ; | map('upper') | list ; [1:] | list ; [::2] | list ; [-1:0:-1] | list
    ; is sequence ; is mapping"""
ROWS = "[{'g': 'x', 'n': 2}, {'g': 'Y', 'n': 1}, {'g': 'X', 'n': 1}]"
OTHERS = f"""{ROWS} | groupby('g') | map('first') | list
    ; {ROWS} | groupby('n') | map('last') | list
    ; ({ROWS} | groupby('g'))[1][0]
    ; {ROWS} | groupby('z', 'none') | map(attribute='grouper') | list
    ; {ROWS} | groupby('g', case_sensitive=true) | map(attribute='grouper') | list
    ; {ROWS} | sort(attribute='g,n') ; {ROWS} | sort(attribute='n', reverse=true)
    ; {ROWS} | max(attribute='g') ; {ROWS} | sum(attribute='n') ; {ROWS} | join(', ', attribute='g')
    ; {ROWS} | selectattr('n', 'eq', 1) | list ; {ROWS} | rejectattr('z', 'defined') | list
    ; {ROWS} | map(attribute='z', default=4) | list ; {ROWS} | unique(attribute='g') | list
    ; {{'b': 1, 'A': 2}} | dictsort ; {{'b': 1, 'A': 2}} | dictsort(by='value', reverse=true)
    ; {{'b': 1}} | items | list ; {{'b': 1}}.get('c', 3) ; 'b' in {{'b': 1}} ; ', '.join(['a', 'b'])
    ; '%5s|%-5s|%.1s' | format('é', 'é', 'éa') ; '%05.1f %+d %x %e' | format(2.25, 3, 255, 1234.5)
    ; '%d' % 3 ; '%s and %s' % ('a', 2) ; '%d%%' % 2.9 ; +3 ; 2 * +3 ; 1 if +1 else 2 ; 2 ** 3 ** 2
    ; -2 ** 2 ; 1 < 2 < 3 ; not 1 == 2 ; 1 ~ 2 * 3 ; {" + ".join(["1"] * 130)} ; 1_000 ; 1e3 ; 0x1f
    ; 7 is divisibleby 7 ; 3 is odd ; none is none ; nothing is undefined ; '12' | int ; 2.9 | int
    ; -2.9 | int ; '2.9' | int ; 2.4 | round ; 2.11 | round(1, 'ceil') ; -3 | abs ; true + true
    ; range(9, 0, -4) | list ; 'a' 'b' ; [1] + [2] ; [1, 2] < [1, 3] ; 'a\\tb' | length"""
TEMPLATES = ["a {{- 5 }} b", "a {{ 5 -}} b", "a {{- 'x' -}} b", "{{ '{{' }} 1 }}", "a {{+ 5 }}"]


def parts(text: str) -> list[str]:
    return [part.strip() for part in text.split(";")]


def expressions() -> Iterator[str]:
    for left, operator, right in itertools.product(NUMBERS, OPERATORS, NUMBERS):
        yield f"({left}) {operator} ({right})"
    for subjects, endings in [(TEXTS, OF_TEXTS), (LISTS, OF_LISTS)]:
        for subject, ending in itertools.product(subjects, parts(endings)):
            yield f"({subject}){'' if ending[0] in '.[' else ' '}{ending}"
    yield from parts(OTHERS)


def printed(value: object) -> str:
    """As rastrum prints it: whole numbers without `.0`, and no quotes within lists."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, dict):
        return printed(list(value.values()))
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(printed, value))}]"
    return str(value)


def printable(expression: str, value: object) -> str:
    """A table cannot be text in rastrum, so its values are taken."""
    if isinstance(value, dict):
        return f"({expression}) | values"
    first = value[0] if isinstance(value, list) and value else None
    if isinstance(first, dict):
        return f"({expression}) | map('values')"
    if isinstance(first, list) and first and isinstance(first[0], dict):
        return f"({expression}) | map('map', 'values')"
    return expression


class Jinja(InFolder):
    def filled(self, template: str) -> str | None:
        """`None` if rastrum refuses it."""
        scene = f"version = 2\ntext = [{{ at = [0, 0], text = {json.dumps(f'<{template}>')} }}]"
        command = [str(RASTRUM), "expand", "-"]
        run = subprocess.run(command, input=scene, capture_output=True, text=True, check=False)
        return str(tomllib.loads(run.stdout)["shape"][0]["text"])[1:-1] if run.stdout else None

    def test_expressions(self) -> None:
        jinja, compared, differing, refused = jinja2.Environment(), 0, [], []
        for expression in expressions():
            try:
                value = jinja.compile_expression(expression)()
            except (TypeError, jinja2.TemplateError):
                continue
            found = self.filled("{{ " + printable(expression, value) + " }}")
            compared += 1
            if found is None:
                refused.append(expression)
            elif found != printed(value) and not is_listed(expression):
                differing.append((expression, found, printed(value)))
        self.assertEqual(differing, [])
        self.assertEqual([one for one in refused if not is_doubtful(one)], [])
        self.assertGreater(compared, 700)

    def test_white_space_beside_the_braces(self) -> None:
        for template in TEMPLATES:
            self.assertEqual(self.filled(template), jinja2.Template(template).render())


def is_listed(expression: str) -> bool:
    """Whether the manual lists it among the differences."""
    return "slice(3, 0)" in expression or expression == "('') | indent(2, true)"


def is_doubtful(expression: str) -> bool:
    """Whether it is refused on purpose, where Jinja would hide a mistake."""
    return expression.endswith("| int") or "2.5, -1]) | select('odd')" in expression
