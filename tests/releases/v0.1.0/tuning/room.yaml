/**:
  ros__parameters:
    sim: {map: room_map.yaml, start: [1.0, 1.0, 0.0], route: [3.0, 1.0]}
