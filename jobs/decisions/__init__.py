"""What a stored run can say about a book that is not yet there: the price of a deal, and a better book."""
