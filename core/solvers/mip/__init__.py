"""What the exact solvers share: building a model, cutting planes, and running SCIP."""
