namespace SimFarm.Scenarios.Text;

/// <summary>Trimmed cells, and the line of the file (or row of the sheet) on which they start.</summary>
internal sealed record TextRow(int Line, IReadOnlyList<string> Cells)
{
    /// <summary>The number of cells that the line had, with the empty ones at its end.</summary>
    public int WrittenWidth { get; init; } = Cells.Count;

    public bool StartsWithQuote { get; init; }

    /// <summary>By column, the cells of a workbook that sum up other cells.</summary>
    public IReadOnlyDictionary<int, SummaryFormula>? Formulas { get; init; }

    /// <summary>Empty past the end of a short row.</summary>
    public string this[int column] => column < Cells.Count ? Cells[column] : "";

    /// <summary>A text file may hold the formula itself in place of its value.</summary>
    public SummaryFormula? FormulaIn(int column) => Formulas?.GetValueOrDefault(column)
        ?? (this[column] is ['=', .. string formula] ? SummaryFormula.Parse(formula, ownColumn: null) : null);
}
