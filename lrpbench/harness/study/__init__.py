"""Whole studies: importing, merging, archiving, rerunning and tuning."""
