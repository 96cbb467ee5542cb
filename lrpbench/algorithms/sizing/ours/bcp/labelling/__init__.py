"""Finding routes of low reduced cost, by labels on ng-paths."""
