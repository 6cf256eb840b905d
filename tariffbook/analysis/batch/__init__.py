"""Many accounts in one run. Its modules that read files load PyArrow, and this one does not."""

from tariffbook.analysis.batch.run import AccountBills, AccountUsage, bill_accounts, bill_arrays

__all__ = ["AccountBills", "AccountUsage", "bill_accounts", "bill_arrays"]
