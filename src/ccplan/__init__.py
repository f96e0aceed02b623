"""Case-Control Planner."""
