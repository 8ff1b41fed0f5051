using System.Runtime.InteropServices;
using SimFarm.Estimators;
using SimFarm.SimRunner.Samples;

namespace SimFarm.SimRunner.Scripts;

/// <summary>
/// Asks one driver for a function's answers to some samples. Each list costs R about as much as a sample does, so a
/// block is one list: the number of samples, their seeds, their numbers of rows, and each column. What the blocks of a
/// cell share is sent only when it changes, after an empty list.
/// </summary>
internal sealed class BlockSender(Exchange exchange)
{
    private readonly List<double> numbers = [];
    private Subject? subject;
    private RowTable? table;

    public void Send(string function, ModelSample[] samples, ModelView model)
    {
        var next = new Subject(function, model, samples[0].MayHaveWindows);
        if (table is null || next != subject)
        {
            (subject, table) = (next, Introduce(next, samples[0]));
        }

        numbers.Clear();
        numbers.Add(samples.Length);
        numbers.AddRange(samples.Select(sample => (double)sample.Seed));
        foreach (ModelSample sample in samples)
        {
            numbers.Add(table.Add(sample.Rows, sample.Windows));
        }

        foreach (RowColumn column in table.Columns)
        {
            numbers.AddRange(column.Values);
            column.Values.Clear();
        }

        exchange.Add(CollectionsMarshal.AsSpan(numbers));
        exchange.Send();
    }

    private RowTable Introduce(Subject next, ModelSample sample)
    {
        var rows = new RowTable(
            next.Model.Model, new RowReader(next.Model.Model, sample.Settings).Covariates, next.HasWindows);
        exchange.Add();
        exchange.AddTexts(next.Function);
        exchange.AddTexts(next.Model.Parameters);
        exchange.AddTexts(sample.Targets);
        exchange.AddTexts(sample.Settings.Keys);
        exchange.Add([.. sample.Settings.Values]);
        exchange.Add(sample.Level);
        exchange.AddTexts(rows.Columns.Select(column => column.Name));
        Array.ForEach(rows.Columns, column => exchange.AddTexts(column.Words));
        return rows;
    }

    /// <param name="Model">Each fit has a view of its own, and keeps its settings, targets and level.</param>
    private sealed record Subject(string Function, ModelView Model, bool HasWindows);
}
