"""The study plan, its file, and what follows from it."""
