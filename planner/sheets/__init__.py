"""Projects and balances as tables and phrases, which the terminal, the window, the PDF and the workbook all show."""
