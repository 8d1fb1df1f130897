"""The probability models. Each says what it sums, its statistic, its bound and its null."""
