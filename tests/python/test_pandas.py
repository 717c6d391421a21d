"""Aggregates and bins, held against pandas. A chart's values are read from `rastrum layout`."""

import json
import random
import subprocess

import pandas as pd
from project import RASTRUM, InFolder


class AgainstPandas(InFolder):
    def labels(self, frame: pd.DataFrame, keys: str, series: str) -> list[str]:
        frame.to_csv(self.folder / "t.csv", index=False)
        scene = f"""version = 2
            data.t = "t.csv"
            [[chart]]
            to = [4000, 600]
            axes.y = {{ show = false, format = "%.6f" }}
            {keys}
            series = [{{ rows = "t", x = "x", form = "bar", values = true, {series} }}]"""
        (self.folder / "s.toml").write_text(scene)
        command = [str(RASTRUM), "layout", "s.toml", "--strict"]
        run = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False)
        self.assertEqual(run.returncode, 0, run.stderr)
        return [text["text"] for text in json.loads(run.stdout)["texts"]]

    def agree(self, labels: list[str], expected: list[float]) -> None:
        self.assertEqual(len(labels), len(expected))
        for label, value in zip(labels, expected, strict=True):
            self.assertAlmostEqual(float(label), value, places=5)

    def test_aggregates(self) -> None:
        for seed in range(6):
            dice = random.Random(seed)
            values = [None if dice.random() < 0.1 else dice.gauss(20, 9) for _ in range(200)]
            frame = pd.DataFrame({"x": dice.choices("pqrstu", k=200), "y": values})
            for way in ["sum", "mean", "median", "count", "min", "max"]:
                expected = frame.groupby("x", sort=False)["y"].agg(way)
                labels = self.labels(frame, "", f'y = "y", aggregate = "{way}"')
                self.assertEqual(labels[:6], list(expected.index))
                self.agree(labels[6:], list(expected))

    def test_bins(self) -> None:
        """Values from 0 to 100 have round edges at each 100 / count, and many lie on those."""
        for seed, count in enumerate([5, 10, 20]):
            dice = random.Random(seed)
            xs = [0.0, 100.0, *(dice.randrange(201) / 2 for _ in range(900))]
            frame = pd.DataFrame({"x": xs, "y": [dice.uniform(1, 9) for _ in xs]})
            edges = [100 * index / count for index in range(count)] + [100.001]
            groups = frame.groupby(pd.cut(frame["x"], edges, right=False), observed=False)["y"]
            hidden = "axes.x.show = false"
            self.agree(self.labels(frame, hidden, f"bins = {count}"), list(groups.count()))
            medians = self.labels(frame, hidden, f'bins = {count}, y = "y", aggregate = "median"')
            self.agree(medians, list(groups.median()))
