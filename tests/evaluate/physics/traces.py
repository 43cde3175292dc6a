"""What a run leaves for finding causes: a table of it, and a picture from above."""
import csv
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Outcome:
    succeeded: bool
    touched: bool
    seconds: float
    least_clearance: float
    details: str


@dataclass
class Trace:
    """Each row has an x and a y. Shapes are SVG, in metres."""
    rows: list[dict[str, float | str]] = field(default_factory=list)
    shapes: list[str] = field(default_factory=list)
    extent: list[tuple[float, float]] = field(default_factory=list)

    def circle(self, x: float, y: float, radius: float, fill: str) -> None:
        self.shapes.append(f'<circle cx="{x:.3f}" cy="{y:.3f}" r="{radius:.3f}" fill="{fill}"/>')
        self.extent += [(x - radius, y - radius), (x + radius, y + radius)]

    def line(self, points: list[tuple[float, float]], colour: str) -> None:
        self.shapes.append(f'<polyline points="{" ".join(f"{x:.3f},{y:.3f}" for x, y in points)}" stroke="{colour}"/>')
        self.extent += points

    def save(self, files: Path) -> None:
        with files.with_suffix(".csv").open("w", newline="") as table:
            writer = csv.DictWriter(table, list(self.rows[0]))
            writer.writeheader()
            writer.writerows({name: f"{value:.4f}" if isinstance(value, float) else value for name, value in row.items()}
                             for row in self.rows)
        self.line([(float(row["x"]), float(row["y"])) for row in self.rows], "blue")
        xs, ys = zip(*self.extent)
        view = f"{min(xs) - 0.1} {-max(ys) - 0.1} {max(xs) - min(xs) + 0.2} {max(ys) - min(ys) + 0.2}"
        files.with_suffix(".svg").write_text(
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{view}">'
            f'<g transform="scale(1,-1)" fill="none" stroke-width="0.012">{"".join(self.shapes)}</g></svg>\n')
