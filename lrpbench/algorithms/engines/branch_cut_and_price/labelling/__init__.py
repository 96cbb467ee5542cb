"""The pricing problem: bidirectional labelling (Righini and Salani, 2006) over ng-routes."""
