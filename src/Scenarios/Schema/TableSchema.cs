using System.Text.Json.Nodes;
using SimFarm.Estimators;
using SimFarm.Scenarios.Studies;
using static SimFarm.Scenarios.Schema.SchemaShapes;

namespace SimFarm.Scenarios.Schema;

internal static class TableSchema
{
    public static JsonObject Section => Settings
        .With("additionalProperties", Either(Settings, Anything.With("type", "null")))
        .Meaning("The tables that `simfarm table STUDY.yaml` writes: settings for all, and each one's under its name.");

    private static JsonObject Settings => Mapping(TableSection.Settings, Setting);

    private static JsonObject Setting(string key) => key switch
    {
        "format" => OneOrMany(OneOf(TableSection.Formats)).Meaning("A file is written in each. Default: latex."),
        "measures" => OneOrMany(OneOf([.. MeasureCatalog.All.Spellings(), TableChoices.FailureRate]))
            .Meaning("What the table shows."),
        "reference" => OneOrMany(Words).Meaning("The estimator that efficiencies are relative to."),
        "ranks" => Truth.Meaning("Rank the estimators by each measure, and add up the ranks."),
        "rows" => OneOrMany(Words).Meaning("What runs down the side."),
        "columns" => OneOrMany(Words).Meaning("What runs across, outermost first."),
        "split" => OneOrMany(Words).Meaning("A table for each value of these."),
        "where" => Either(OneOrMany(Number), MapOf(OneOrMany(Number)))
            .Meaning("Keeps some results, such as n>=50 or {prior: vague}."),
        "best" => OneOrMany(OneOf([.. MeasureCatalog.All.Spellings(), "none"]))
            .Meaning("The measures whose best value is marked."),
        "stack" => Truth.Meaning("Set the measures in one cell, as the mean over (MSE)."),
        "mcse" => Truth.Meaning("Show Monte Carlo standard errors in brackets."),
        "digits" => Number.Meaning("A fixed number of decimals."),
        "caption" => Words.Meaning("Your own caption. It may hold mathematics between dollar signs."),
        "label" => Words.Meaning("For references in LaTeX. Default: tab: and the table's name."),
        "headings" => MapOf(Number).Meaning("Your own word for a measure, parameter or method, such as {ail: ACL}."),
        "width" => Number.Meaning("Columns beyond this many characters continue in a further table."),
        "landscape" => Truth.Meaning("Turn the table sideways, in LaTeX and Word."),
        "longtable" => Truth.Meaning("In LaTeX, a table that runs on across pages in place of floats."),
        _ => throw Undescribed(key),
    };
}
