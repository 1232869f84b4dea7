goal: steal
