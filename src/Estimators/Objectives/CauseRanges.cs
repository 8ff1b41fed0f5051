using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Objectives;

/// <summary>
/// The log-likelihood of the failures that have a known cause, but only a range for their time: Σ k·ln ∫ f_j·Π S. Only
/// given data and inspections have such rows.
/// </summary>
internal sealed class CauseRanges(Model model, Expansion expansion)
{
    private readonly Dictionary<TableId, TableIntegral> ofTables = [];
    private readonly Lanes[] outputs = new Lanes[Partials.Of(model.Parameters.Count).Count(expansion.Order())];
    private readonly Data oneRow = new(model.Laws.Count);
    private RangeIntegral? integral;

    /// <summary>The value or a derivative, by its index in <see cref="Partials"/>.</summary>
    public Lanes this[int output] => outputs[output];

    public static bool AreIn(Model model, Data data) => model.HasCauses && TablesIn(model, data).Any();

    public void Run(Data data, ReadOnlySpan<Lanes> theta, in Mask wanted)
    {
        integral ??= new(Partials.Of(theta.Length), theta.Length, outputs.Length);
        Array.Clear(outputs);
        foreach (TableId id in TablesIn(model, data))
        {
            TableIntegral ofTable = ofTables.GetValueOrDefault(id) ?? (ofTables[id] = new(model, id, expansion));
            SampleTable table = data[id];
            for (int row = 0; row < table.Rows; row++)
            {
                Mask counts = wanted & table.Holds(row);
                Take(table, row, oneRow[id]);
                ofTable.Integrate(oneRow, theta, counts, integral);
                ReadOnlySpan<Lanes> own = integral.Finish();
                for (int output = 0; output < outputs.Length; output++)
                {
                    outputs[output] += Lanes.Select(counts, table.Weight[row] * own[output], 0);
                }
            }
        }
    }

    private static IEnumerable<TableId> TablesIn(Model model, Data data) =>
        from @group in model.TestedGroups
        from law in Enumerable.Range(@group.FirstLaw + 1, @group.Causes.Count)
        from table in (TableId[])[new(law, SampleShape.Left), new(law, SampleShape.Interval)]
        where data[table].Rows > 0
        select table;

    private static void Take(SampleTable table, int row, SampleTable into)
    {
        into.Covariates = table.Covariates;
        into.Resize(1);
        (into.Time[0], into.Weight[0]) = (table.Time[row], 1);
        into.Upper[0] = table.Kind == SampleShape.Interval ? table.Upper[row] : 0;
        for (int column = 0; column < table.Covariates; column++)
        {
            into.Covariate(column)[0] = table.Covariate(column)[row];
        }
    }

    /// <summary>
    /// The integral of one table's rows, in pieces between the times at which the integrand changes its formula. The
    /// ends of a piece are expressions, so the derivatives also hold where they move with θ.
    /// </summary>
    private sealed class TableIntegral
    {
        private readonly Kernel ends;
        private readonly Lazy<Kernel>[] pieces;

        public TableIntegral(Model model, TableId table, Expansion expansion)
        {
            Law law = model.Laws[table.Law].OfRows(table);
            Expr[] times = EndsOfPieces(law, table);
            Differentiator[] differentiators = expansion.Differentiators(model);
            ends = Compile("ends", () => times);
            pieces = [.. times.Skip(1).Select((to, i) => new Lazy<Kernel>(() => Compile(
                $"{i} {expansion}",
                () => RangeIntegral.Express(LogIntegrand(law, times[i], to), differentiators, expansion.Order()))))];

            Kernel Compile(string purpose, Func<IEnumerable<Expr>> express) => new(model.Compiled.Get(
                $"ranges {table.Code} {purpose}",
                () => [.. express().Select(value => value.VariesByRow ? Integral.Over(table, value) : value)]));
        }

        public void Integrate(Data row, ReadOnlySpan<Lanes> theta, in Mask wanted, RangeIntegral into)
        {
            ends.Load(row);
            ends.Set(theta);
            ends.Run();
            into.Clear();
            for (int i = 0; i < pieces.Length; i++)
            {
                if ((wanted & ends[i + 1] > ends[i]) is { Any: true } open)
                {
                    pieces[i].Value.Load(row);
                    pieces[i].Value.Set(theta);
                    into.Add(pieces[i].Value, open);
                }
            }
        }

        private static Expr LogIntegrand(Law law, Expr from, Expr to)
        {
            bool hasStart = !SupportEnds.IsInfinite(from);
            (Expr time, Expr logSlope) = new Coordinate(hasStart, true).Express(RangeIntegral.Position, from, to);
            return law.Safe.LogDensity.Substitute(law.Time, time) + logSlope
                + (hasStart ? Expr.Of(Op.Log, to - from) : 0);
        }

        /// <summary>Ascending, from the start of the row's range within the support to its end.</summary>
        private static Expr[] EndsOfPieces(Law law, TableId table)
        {
            bool isLeft = table.Kind == SampleShape.Left;
            Expr to = SupportEnds.Earlier(new SampleColumn(table, isUpper: !isLeft, Bounds.Real), law.Upper);
            Expr from =
                isLeft ? law.Lower : SupportEnds.Later(new SampleColumn(table, isUpper: false, Bounds.Real), law.Lower);
            List<Expr> inner = [];
            foreach (Expr change in Changes(law))
            {
                Expr next = change;
                for (int i = 0; i < inner.Count; i++)
                {
                    (inner[i], next) = (SupportEnds.Earlier(inner[i], next), SupportEnds.Later(inner[i], next));
                }

                inner.Add(next);
            }

            return [from, .. inner.Select(time => SupportEnds.Later(from, SupportEnds.Earlier(time, to))), to];
        }

        /// <summary>Where a stress changes, another cause begins, or a typed formula has a corner.</summary>
        private static IEnumerable<Expr> Changes(Law law) => (
            from choice in law.LogDensity.Functions()
            where choice.Op == Op.IfNegative
            let slope = choice.Argument.Derivative(law.Time)
            where slope is not Constant { Value: 0 } && !slope.DependsOn(law.Time)
            select -choice.Argument.Substitute(law.Time, 0) / slope).Distinct();
    }
}
