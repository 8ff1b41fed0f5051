using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Censoring.Schemes;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Reports.StudyReport;

/// <summary>What a reader of the methods needs beyond a scheme's name, on which authors differ.</summary>
internal static class PlanWording
{
    private const int MostMeanings = 4;

    /// <param name="schemes">One name, or one for each group.</param>
    /// <param name="columns">The settings that the plans have.</param>
    /// <returns>A remark in brackets, after a space; or nothing.</returns>
    public static string Explain(IReadOnlyList<string> schemes, IReadOnlyList<string> columns, IEnumerable<Plan> plans)
    {
        PlanSetting[] settings = [.. plans.SelectMany(plan => plan.Settings).Distinct()];
        bool IsGiven(string name) => columns.Any(column => column == name || Starts(column, $"{name}_"));
        bool Uses(string law) => settings.Any(setting => Starts(setting.Name, SchemeSetting.Removals.Name)
            && setting.Shown is string text && Starts(text, law));

        string[] remarks =
        [
            .. from scheme in schemes.Distinct().Select(SchemeCatalog.Find).OfType<RuleScheme>()
               let stop = scheme.Stop(IsGiven)
               where stop.Contains('(')
               select $"the test stops at {stop}, where X[j] is the j-th failure",
            .. schemes.Distinct().Select(name => SchemeCatalog.Find(name)?.Remark).OfType<string>(),
            .. from setting in settings
               where setting.Label is not null
               group $"{setting.Shown}" by setting.Label into label
               let meanings = label.Distinct().ToArray()
               select $"{label.Key} stands for {Wording.List(meanings.Take(MostMeanings))}"
                   + (meanings.Length > MostMeanings ? " and the like" : ""),
            .. If(Uses(RandomRemovals.BinomialName),
                "under binomial(m, p), each unit that is not needed for m failures leaves at a failure with chance p"),
            .. If(Uses(RandomRemovals.UniformName),
                "under uniform(m), any number of the units that are not needed for m failures is equally likely to "
                    + "leave at a failure"),
            .. If(IsGiven(SchemeSetting.GroupSize.Name), "n counts groups, each seen until its first failure"),
        ];
        return remarks.Length == 0 ? "" : $" ({string.Join("; ", remarks)})";
    }

    private static bool Starts(string text, string start) => text.StartsWith(start, StringComparison.Ordinal);

    private static string[] If(bool holds, string remark) => holds ? [remark] : [];
}
