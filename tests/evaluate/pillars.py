"""A large map_server map: 200 m × 200 m, with a pillar a metre square every 4 m."""
from pathlib import Path

METRES = 200

# Down an aisle, with a driver who drifts into one of its sides.
SCENARIO = ["-p", "sim.start:=[100.0, 101.7, 0.0]", "-p", "sim.route:=[112.0, 100.6]"]


def draw_pillars(folder: Path, side: int) -> Path:
    """Writes the map with so many cells a side, and returns its YAML file."""
    is_pillar = [(cell + 0.5) * METRES / side % 4 < 1 for cell in range(side)]
    rows = {False: b"\xfe" * side, True: bytes(0 if pillar else 254 for pillar in is_pillar)}
    image = folder / f"pillars_{side}.pgm"
    image.write_bytes(f"P5\n{side} {side}\n255\n".encode() + b"".join(rows[pillar] for pillar in reversed(is_pillar)))
    keys = image.with_suffix(".yaml")
    keys.write_text(f"image: {image.name}\nresolution: {METRES / side}\norigin: [0, 0, 0]\nnegate: 0\n"
                    "occupied_thresh: 0.65\nfree_thresh: 0.196\n")
    return keys
