"""Writes a workbook with a name in each kind of place, for test/cli/spreadsheets.slow.test.js."""
import datetime

import openpyxl
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.formatting.rule import FormulaRule
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.table import Table

book = openpyxl.Workbook()
sums = book.active
sums.title = 'Sums'
for value, name in enumerate(['Globex', 'Hoolie', "Ann O'Lee 2024"], 1):
    book.create_sheet(name)['A1'] = value * 10

data = book.create_sheet('Data')
for row in [['Client', 'Globex', 'Hoolie'], ['Globex', 1, 100], ['Other', 2, 200]]:
    data.append(row)
data.add_table(Table(displayName='Initech', ref='A1:C3'))
chart = BarChart()
chart.title = 'Sales to Globex'
chart.add_data(Reference(book['Globex'], 1, 1, 1, 2))
data.add_chart(chart, 'E1')

defined = DefinedName('Umbrella', attr_text='Hoolie!$A$1')
if hasattr(book.defined_names, 'add'):
    book.defined_names.add(defined)
else:
    book.defined_names.append(defined)

for formula in [
    'Globex!A1+2*Hoolie!A1', 'SUM(Globex:Hoolie!A1)', 'SUM(Initech[Globex])',
    'SUM(Initech[[#Data],[Globex]:[Hoolie]])', 'Umbrella*2', 'INDIRECT("Hoolie!A1")',
    'INDIRECT("\'Ann O\'\'Lee 2024\'!A"&1)', 'VLOOKUP("Globex",Data!A2:C3,3,FALSE)', 'SUM(Globex!A:A)',
]:
    sums.append(['=' + formula])

notes = book.create_sheet('Notes')
notes.append([5551234567, 42, datetime.date(1984, 3, 7), 7, '="for Globex"', 'see'])
for cell, code in zip(notes[1], ['(000) 000-0000', '"EMP-"00000', 'dd.mm.yyyy', '0" at Globex"']):
    cell.number_format = code
notes['F1'].comment = Comment('Ask Globex', "Ann O'Lee")
notes['F1'].hyperlink = Hyperlink('F1', location='Hoolie!A1', tooltip='To Hoolie')
notes['F2'].hyperlink = 'https://example.com/Globex'
notes.oddHeader.center.text = 'Glo&Bbex&B, page &P'
notes.oddFooter.left.text = 'Hoolie'
notes.print_area = 'A1:F2'
book['Globex'].print_area = 'A1:B2'
choice = DataValidation(type='list', formula1='"Globex,Other"', prompt='Not Hoolie', sqref='G1')
notes.add_data_validation(choice)
notes.conditional_formatting.add('G1', FormulaRule(formula=['G1="Globex"']))
notes.auto_filter.ref = 'H1:H3'
notes.auto_filter.add_filter_column(0, ['Globex'])
book.properties.creator = "Ann O'Lee"
book.save('in.xlsx')
