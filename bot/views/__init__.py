"""What people see. A view is a function of stored state, and calls nothing."""
