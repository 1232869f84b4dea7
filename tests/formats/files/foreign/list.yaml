Get in:
  - a
  - b
