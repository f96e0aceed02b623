"""True power by simulation, where a sum over every outcome would be too long."""
