name: goal
gate: OR
