"""The integer programs, and branch and cut."""
