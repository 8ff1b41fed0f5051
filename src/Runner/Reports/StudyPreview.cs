using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports;

/// <summary>What a study would do, and what that would cost.</summary>
internal static class StudyPreview
{
    public const int FewCells = 200;

    public static void Write(Study study, int threads, bool allCells, TextWriter output)
    {
        PlainTable.Write(Cells(study, [.. study.Cells.Take(allCells ? int.MaxValue : FewCells)]), output);
        output.WriteLine();
        foreach (var note in study.Notes)
        {
            output.WriteLine($"note: {note}");
        }

        var estimators = study.Cells[0].Estimators;
        output.WriteLine($"Estimators:  {string.Join(", ", estimators.Select(StudyLabels.Name))}");
        output.WriteLine(
            $"Targets:     {string.Join(", ", estimators[0].Questions.Targets.Select(target => target.Text))}");
        output.WriteLine($"Seed:        {study.Seed}");

        var (least, most, _) = study.Replications;
        var forecast = new Forecast(new Workload(study, threads), most);
        string Span(Func<long, string> amount) => least == most ? amount(most) : $"{amount(least)} to {amount(most)}";
        output.WriteLine($"Time:        {(forecast.IsLowerBound ? "more than" : "about")} "
            + $"{Span(count => RoughUnits.Time(forecast.Seconds(count, threads)))} "
            + $"on {Wording.Count(threads, "thread")}");
        output.WriteLine($"Disk:        about {Span(count => RoughUnits.Size(forecast.Bytes(count)))}");
    }

    private static Entry EntryOf(object? setting) =>
        new(setting is double number ? Wording.Number(number) : $"{setting}");

    private static Table Cells(Study study, IReadOnlyList<Cell> cells)
    {
        var designs = cells.Select(cell => CellDesign.Of(study, cell).ToDictionary()).ToList();
        var names = designs.SelectMany(design => design.Keys).Distinct().Where(name => name != "family")
            .OrderBy(name => name.StartsWith(FormulaName.TruePrefix, StringComparison.Ordinal)).ToList();
        var columns = names.ConvertAll(name => new Column(name)
        {
            Content = designs.Any(design => design.GetValueOrDefault(name) is string) ? Content.Words : Content.Numbers,
        });
        var rows = cells.Zip(designs, (cell, design) =>
            new Row([$"{cell.Number}"], names.ConvertAll(name => EntryOf(design.GetValueOrDefault(name)))));
        return new Table($"{StudyLabels.Size(study)}, family {study.Model.Name}.", ["cell"], columns, [.. rows])
        {
            Remarks = cells.Count < study.Cells.Count
                ? [$"And {Wording.Count(study.Cells.Count - cells.Count)} more, which --all lists."]
                : [],
        };
    }
}
