"""Modals. Each form is drawn and read in one place, and its errors show at the field."""
