goal:
  gate: OR
  children:
    - a
    - b
