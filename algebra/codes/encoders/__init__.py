"""The named encoders, and the tables behind them."""
