"""Many curves: sharing them out among workers, and reducing one curve at many primes."""
