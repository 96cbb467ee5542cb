"""The pricing subproblem of one depot, solved by label setting (section 3.1)."""
