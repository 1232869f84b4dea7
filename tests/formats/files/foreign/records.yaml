- Name: goal
  Cost: 3
  Time: 4
