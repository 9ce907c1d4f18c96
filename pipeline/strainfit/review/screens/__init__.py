"""The screens. Each module has the routes of one."""
