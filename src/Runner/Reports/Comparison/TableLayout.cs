using SimFarm.Scenarios;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>Which dimensions of one table run down its side, run across it, or stand in its caption.</summary>
internal sealed record TableLayout(List<Dimension> Down, List<Dimension> Across, List<Dimension> Caption)
{
    // With more columns than this, the measures go under one another, as in most papers.
    private const int MostColumnsSideBySide = 10;

    public static TableLayout Arrange(
        TableRequest request, Dimensions dimensions, IReadOnlyList<SummaryRow> rows, int measures)
    {
        List<Dimension> down = [.. request.Rows.SelectMany(name => dimensions.Expand(name, "--rows")).Distinct()];
        List<Dimension> across =
            [.. request.Columns.SelectMany(name => dimensions.Expand(name, "--columns")).Distinct()];
        if (down.Intersect(across).FirstOrDefault() is { } twice)
        {
            throw new InputException($"{twice.Name} cannot be in both --rows and --columns.");
        }

        if (request.IsStacked && down.Concat(across).Contains(Dimension.OfMeasures))
        {
            throw new InputException(
                "--stack sets the measures in one cell, so they cannot be in --rows or --columns.");
        }

        var layout = new TableLayout(down, across, []);
        List<Dimension> unplaced = [.. dimensions.All.Except(down).Except(across)];
        bool cellsLookAlike = rows.OnePerCell()
            .CountBy(row => string.Join('\n', dimensions.Design.Select(dimension => dimension.Label(row))))
            .Any(same => same.Value > 1);
        foreach (Dimension dimension in unplaced.Where(dimension => dimension.Role != Role.Measure))
        {
            bool isShown = dimension.Role switch
            {
                Role.Cell => cellsLookAlike,
                _ when request.Flat => true,
                Role.Theta or Role.Plan =>
                    unplaced.Exists(other => other.Role == dimension.Role && other.VariesIn(rows)),
                _ => dimension.Name is "method" or "interval" || dimension.VariesIn(rows),
            };
            if (isShown)
            {
                layout.Add(dimension);
            }
            else if (dimension.Role != Role.Cell)
            {
                layout.Caption.Add(dimension);
            }
        }

        down.RemoveAll(dimension => !Applies(dimension));
        across.RemoveAll(dimension => !Applies(dimension));
        if (unplaced.Contains(Dimension.OfMeasures))
        {
            // A single setting would make a single long line.
            if (down.Count == 0 && request.Columns.Count == 0)
            {
                down.AddRange(across);
                across.Clear();
            }

            // A lone estimator leaves room for its targets side by side.
            if (!request.Flat && Columns(across) == 1
                && unplaced.Find(one => one.Role == Role.Target && down.Contains(one)) is { } target
                && Fits([target]) && down.Count > 1)
            {
                down.Remove(target);
                across.Add(target);
            }

            if (request.IsStacked && measures > 1)
            {
                down.Add(Dimension.OfMeasures);
            }
            else if (request.Flat || measures > 1 || across.Count == 0)
            {
                // Otherwise the caption names a lone measure.
                (request.Flat || Fits(across) ? across : down).Add(Dimension.OfMeasures);
            }
        }

        return layout;

        int Columns(List<Dimension> axis) =>
            rows.DistinctBy(row => string.Join('\n', axis.Select(one => one.Plain(row)))).Count();

        bool Fits(List<Dimension> axis) => Columns(axis) * (request.IsStacked ? 1 : measures)
            <= (request.ShowErrors ? 0.6 : 1) * MostColumnsSideBySide;

        bool Applies(Dimension dimension) =>
            dimension.Role == Role.Measure || rows.Any(row => dimension.Plain(row).Length > 0);
    }

    /// <summary>Priors and losses follow their method; the measure stays innermost.</summary>
    private void Add(Dimension dimension)
    {
        bool isAcross = dimension.Role == Role.Estimator && !Down.Exists(other => other.Name == "method");
        List<Dimension> axis = isAcross ? Across : Down;
        axis.Insert(axis is [.., { Role: Role.Measure }] ? axis.Count - 1 : axis.Count, dimension);
    }
}
