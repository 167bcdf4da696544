"""What is asked of stored runs and inputs: study, backtest, stress, replay, explain, the report and matrices."""
