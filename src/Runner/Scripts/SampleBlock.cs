using System.Runtime.InteropServices;
using SimFarm.Estimators;
using SimFarm.SimRunner.Samples;

namespace SimFarm.SimRunner.Scripts;

/// <summary>The request for a function's answers to some samples of one cell.</summary>
internal static class SampleBlock
{
    public static void Send(Exchange exchange, string function, ModelSample[] samples, ModelView model)
    {
        ModelSample first = samples[0];
        var table = new RowTable(
            model.Model, new RowReader(model.Model, first.Settings).Covariates, first.MayHaveWindows);
        double[] sizes = Array.ConvertAll(samples, sample => (double)table.Add(sample.Rows, sample.Windows));

        exchange.AddTexts(function);
        exchange.AddTexts(model.Parameters);
        exchange.AddTexts(first.Targets);
        exchange.AddTexts(first.Settings.Keys);
        exchange.Add([.. first.Settings.Values]);
        exchange.Add(first.Level);
        exchange.Add(Array.ConvertAll(samples, sample => (double)sample.Seed));
        exchange.Add(sizes);
        exchange.AddTexts(table.Columns.Select(column => column.Name));
        foreach (RowColumn column in table.Columns)
        {
            exchange.AddTexts(column.Words);
            exchange.Add(CollectionsMarshal.AsSpan(column.Values));
        }

        exchange.Send();
    }
}
