"""The schema, held against the parser by an independent validator."""

import json
import subprocess
import tomllib

from jsonschema import Draft7Validator
from project import RASTRUM, ROOT, InFolder

SCENES = {
    "circle = [{ centre = [1, 1.5], radius = 2, colour = [1, 2, 3], algorithm = 'WU' }]": True,
    "circle = [{ center = [1, 1], raduis = 2 }]": False,
    "circle = [{ radius = 2 }]": False,
    "circle = [{ center = [1, 1], radius = -2 }]": False,
    "circle = [{ center = [1, 1], radius = 2, algorithm = 'dda' }]": False,
    "circle = [{ center = [1, 1], radius = 2, arrow = 'end' }]": False,
    "curve = [{ points = [[0, 0], [1, 1]] }]": False,
    "styles.a = { arrow = 'end', algorithm = 'andres' }": True,
    "shape = [{ kind = 'group', scale = [1, 2], width = 2, "
    "shape = [{ kind = 'path', d = 'M0 0h1' }] }]": True,
    "shape = [{ kind = 'circle', from = [0, 0], to = [1, 1] }]": False,
    "group = [{ line = [{ from = [0, 0] }] }]": False,
    "styles.a = { radius = 1 }": False,
    "version = 9": False,
}


class Schema(InFolder):
    def setUp(self) -> None:
        super().setUp()
        schema = json.loads(subprocess.check_output([RASTRUM, "schema"]))
        Draft7Validator.check_schema(schema)
        self.validator = Draft7Validator(schema)

    def test_every_shipped_scene_is_valid(self) -> None:
        scenes = sorted((ROOT / "scenes").rglob("*.toml"))
        self.assertGreater(len(scenes), 30)
        for scene in scenes:
            with self.subTest(scene.name):
                self.validator.validate(tomllib.loads(scene.read_text(encoding="utf-8")))

    def test_the_schema_and_the_parser_agree(self) -> None:
        for shapes, is_valid in SCENES.items():
            with self.subTest(shapes):
                self.scene("a", shapes)
                self.rastrum("validate in", 0 if is_valid else 2)
                self.assertEqual(self.validator.is_valid(tomllib.loads(shapes)), is_valid)
