"""From checked runs to measures, statistics, tables and curves."""
