"""What `homeboard skill`, `hosted` and `login` do, as plain functions that work on anyone's skill."""
