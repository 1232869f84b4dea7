- type: AND
  children:
    - a
    - b
