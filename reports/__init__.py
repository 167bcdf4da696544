"""Result tables into a terminal, files, a page and a workbook."""
