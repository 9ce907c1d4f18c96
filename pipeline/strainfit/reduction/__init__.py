"""Channels in, one row a cycle and a life and stable loop for each criterion out."""
