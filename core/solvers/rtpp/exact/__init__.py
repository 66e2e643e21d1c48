"""Solving RTPP with a proof: the thesis's three models, and a faster one."""
