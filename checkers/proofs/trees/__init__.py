"""Case trees: the integer program, the walk through its cases, and the rules that close one."""
