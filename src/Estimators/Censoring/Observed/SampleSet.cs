using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>Units that share the values of a model's covariates.</summary>
internal sealed record CovariateRow(Observation Observation, IReadOnlyList<double> Covariates)
{
    /// <summary>Its count means nothing.</summary>
    public Observation Window { get; init; } = Censoring.Window.None;

    public CovariateRow WindowRow => new(Window with { Count = -Observation.Count }, Covariates);
}

/// <summary>What one experiment showed, under each of a model's laws.</summary>
internal sealed record SampleSet(IReadOnlyList<Sample> ByLaw)
{
    /// <summary>The plan that would repeat the experiment, if that is known.</summary>
    public Plan? Plan { get; init; }

    /// <summary>The same units with their covariates, if the model has any.</summary>
    public IReadOnlyList<IReadOnlyList<CovariateRow>>? Rows { get; init; }

    /// <summary>
    /// What repeats the experiment in place of <see cref="Plan"/>, if the units have covariates or windows.
    /// </summary>
    public RowPlan? RowPlan { get; init; }

    public Sample Pooled => Pool(..);

    public static implicit operator SampleSet(Sample only) => new([only]) { Plan = only.Plan };

    /// <summary>The units under some of the laws, such as a group's, whatever their cause.</summary>
    public Sample Pool(Range laws) =>
        ByLaw.Take(laws).ToArray() is var some && some is [Sample only] ? only : Sample.Pool(some);

    /// <summary>
    /// What repeats the experiment unit by unit, if no <see cref="Plan"/> does. Without covariates or windows it is
    /// made only here, since it is as large as the sample.
    /// </summary>
    public RowPlan? RowsToRepeat(Model model) => Plan is not null ? null
        : Rows is not null || ByLaw.Any(law => law.Windows.Count > 0 || law.Origin != SampleShape.None) ? RowPlan
        : RowPlan ?? RowPlan.Of(
            [.. ByLaw.Select(law => law.Observations.Select(seen => new CovariateRow(seen, [])).ToArray())],
            model.TestedGroups.Count);

    /// <summary>Puts the same data into every lane.</summary>
    public Data Spread(Model model)
    {
        var data = new Data(model.Laws.Count);
        foreach ((int index, Law law) in model.Laws.Index())
        {
            // The range of a failure by a known cause is integrated over, so it keeps its ends.
            bool isOfCause = model.TestedGroups.All(group => group.FirstLaw != index);
            if (Rows is null)
            {
                Sample own = ByLaw[index];
                data.Laws[index].Broadcast(new Sample(own.Observations.Select(Opened).Where(Window.IsBounded))
                {
                    Windows = [.. own.Windows.Select(Opened).Where(Window.IsBounded)],
                    Origin = own.Origin,
                    Removals = own.Removals,
                });
            }
            else
            {
                IEnumerable<CovariateRow> rows = Rows[index].Concat(WindowRows(model, index))
                    .Select(row => row with { Observation = Opened(row.Observation) })
                    .Where(row => Window.IsBounded(row.Observation)).OrderBy(row => row.Observation.Lower);
                Broadcast(data.Laws[index], [.. rows], model.Definition.Covariates.Count);
                data.Laws[index].Shape |= ByLaw[index].Origin;
            }

            Observation Opened(Observation seen) => isOfCause ? seen : OpenAtEnds(seen, law);
        }

        foreach (Group group in model.TestedGroups.Where(_ => model.HasCauses))
        {
            CauseDraw.Mark(data.Laws[group.Laws], isMasked: data.Laws[group.FirstLaw].Exact.Rows > 0);
        }

        return data;
    }

    /// <summary>
    /// A range that reaches a fixed end of the support is open at that end, where the formulas have no finite
    /// logarithm.
    /// </summary>
    public static Observation OpenAtEnds(Observation seen, Law law) => seen.IsExact ? seen : seen with
    {
        Lower = law.Lower is Constant lowest && seen.Lower <= lowest.Value ? double.NegativeInfinity : seen.Lower,
        Upper = law.Upper is Constant highest && seen.Upper >= highest.Value ? double.PositiveInfinity : seen.Upper,
    };

    /// <summary>A window holds whatever the cause, so it stands under the unit's law.</summary>
    private IEnumerable<CovariateRow> WindowRows(Model model, int law) =>
        from @group in model.TestedGroups
        where @group.FirstLaw == law
        from rows in Rows!.Take(@group.Laws)
        from row in rows
        where Window.IsBounded(row.Window)
        select row.WindowRow;

    private static void Broadcast(SampleLanes lanes, CovariateRow[] rows, int covariates)
    {
        lanes.AreOrderStatistics = false;
        lanes.BroadcastRows([.. rows.Select(row => row.Observation)]);
        foreach (SampleTable table in lanes.Tables)
        {
            CovariateRow[] own = [.. rows.Where(row => row.Observation.Kind == table.Kind)];
            table.Share(table.Shared! with
            {
                Covariates = [.. Enumerable.Range(0, covariates)
                    .Select(column => Array.ConvertAll(own, row => row.Covariates[column]))],
            });
        }
    }
}
