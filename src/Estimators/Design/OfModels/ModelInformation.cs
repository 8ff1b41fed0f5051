using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Design;

/// <summary>A plan's expected information, row after row, and the expected number of its timed failures.</summary>
internal sealed record Information(double[] Matrix, double Failures)
{
    /// <summary>The mean time at which the test ended, if it was simulated.</summary>
    public double Duration { get; init; }

    public Information Plus(Information other) =>
        new([.. Matrix.Zip(other.Matrix, (a, b) => a + b)], Failures + other.Failures);
}

/// <summary>The expected Fisher information of plans for one model at one θ. For one thread.</summary>
/// <param name="share">The weight of this θ in an average. It gets that share of the samples and of the memory.</param>
/// <param name="stream">Gives each θ of an average its own random numbers.</param>
internal sealed class ModelInformation(
    Model model, IReadOnlyList<double> theta, int mostUnits, double share, int stream)
{
    /// <summary>
    /// Every plan gets the same random numbers, so differences between plans are sharper than this suggests.
    /// </summary>
    public const int Samples = 4096;

    /// <summary>For a plan that is not just one of many in a search.</summary>
    public const int FinalSamples = 16 * Samples;

    // A multiple of every width of vector.
    private const int Granule = 32;

    // Of those that a search among removals asks for again and again.
    private const int MostCurves = 500;

    // Where the formulas give no number, at most this share of the units may fail.
    private const double MostLost = 1e-8;

    private readonly Dictionary<(int Group, double Earliest, double Time), HazardScores> scores = [];
    private readonly Dictionary<(int Group, string Plan), Information> integrals = [];
    private readonly Dictionary<SampleShape, Likelihood> likelihoods = [];
    private readonly int size = theta.Count;

    public Model Model => model;

    public IReadOnlyList<double> Theta => theta;

    /// <summary>
    /// Each group's plan, if they only ever stop watching units, by rules that leave the chance of seeing a failure in
    /// closed form. Null for a plan that must be simulated.
    /// </summary>
    public static LifeTestPlan[]? IntegralTests(Model model, Plan plan)
    {
        LifeTestPlan[] own = [.. model.TestedGroups.Select((_, group) => plan.ForGroup(group).Unmasked)
            .OfType<LifeTestPlan>().Where(one => TestPhases.Describe(one.Test))];
        return own.Length == model.TestedGroups.Count ? own : null;
    }

    public Information Of(Plan plan, int samples) => IntegralTests(model, plan) is not null
        ? model.TestedGroups.Select((_, group) => Integrate(group, plan.ForGroup(group))).Aggregate((a, b) => a.Plus(b))
        : Simulate(plan, samples);

    /// <summary>∫ δδ′ dp, where δ is the gradient of ln x_p.</summary>
    public double[] QuantileMoments(Law law)
    {
        var table = new HazardScores(model, law, [], theta, 1, []);
        return Total(table, _ => 1, (node, entry) => node.OfQuantile[entry]).Matrix;
    }

    /// <summary>A test ends at the latest time that any row mentions.</summary>
    private static Lanes LastTime(Data data)
    {
        Lanes last = double.NegativeInfinity;
        foreach (SampleTable table in data.Laws.ToArray().SelectMany(rows => rows.Tables))
        {
            LaneBuffer times = table.Kind == SampleShape.Interval ? table.Upper : table.Time;
            for (int row = 0; row < table.Rows; row++)
            {
                last = Lanes.Select(table.Holds(row), Lanes.Max(last, times[row]), last);
            }
        }

        return last;
    }

    private Information Integrate(int index, Plan plan)
    {
        if (integrals.TryGetValue((index, plan.Key), out Information? known))
        {
            return known;
        }

        (Group group, LifeTest test) = (model.TestedGroups[index], ((LifeTestPlan)plan.Unmasked).Test);
        var key = (index, test.Earliest, test.Time);
        if (share < 1 && scores.Count >= model.TestedGroups.Count && !scores.ContainsKey(key))
        {
            scores.Clear();
        }

        HazardScores table = scores.GetValueOrDefault(key) ?? (scores[key] = new(
            model, group.Unit, group.Causes, theta, Math.Max(mostUnits, plan.Units), [test.Earliest, test.Time]));
        var phases = new TestPhases(test);
        double[] Watched(bool isBeforeEarliest, bool isBeforeTime) =>
            table.Watched(phases.At(isBeforeEarliest, isBeforeTime), test, (int)(share * MostCurves));
        (double[] early, double[] planned, double[] late) =
            (Watched(true, true), Watched(false, true), Watched(false, false));
        return integrals[(index, plan.Key)] = Total(
            table,
            node => (table.Nodes[node].Hazard <= table.HazardsAtTimes[0] ? early
                : table.Nodes[node].Hazard <= table.HazardsAtTimes[1] ? planned
                : late)[node],
            (node, entry) => double.Lerp(node.WithCause[entry], node.Masked[entry], plan.Masked));
    }

    /// <param name="watched">The expected number of units that would be seen to fail at a node.</param>
    private Information Total(
        HazardScores table, Func<int, double> watched, Func<HazardScores.Node, int, double> product)
    {
        double[] matrix = new double[size * size], terms = new double[size * size];
        double failures = 0, lost = 0;
        foreach ((int index, HazardScores.Node node) in table.Nodes.Index())
        {
            double weight = node.Weight * Math.Exp(-node.Hazard) * watched(index);
            for (int entry = 0; entry < terms.Length; entry++)
            {
                terms[entry] = product(node, entry);
            }

            bool isComputable = Array.TrueForAll(terms, double.IsFinite);
            (failures, lost) = (failures + weight, lost + (isComputable ? 0 : weight));
            for (int entry = 0; entry < terms.Length && isComputable; entry++)
            {
                matrix[entry] += weight * terms[entry];
            }
        }

        return new(lost <= MostLost * failures ? matrix : Array.ConvertAll(matrix, _ => double.NaN), failures);
    }

    /// <summary>The mean of the observed information at the true θ.</summary>
    private Information Simulate(Plan plan, int overAllPoints)
    {
        Likelihood likelihood =
            likelihoods.GetValueOrDefault(plan.Shape) ?? (likelihoods[plan.Shape] = new(model, plan.Shape));
        (Trial trial, Data data, RandomLanes random) = (new(model), new(model.Laws.Count), new());
        Lanes[] point = Lanes.Broadcast(theta);
        double[] matrix = new double[size * size];
        double failures = 0, duration = 0;
        int samples = Granule * Math.Max((int)Math.Ceiling(share * overAllPoints / Granule), 1);

        // The likelihood's derivatives are in the logarithm of each parameter that has one.
        double[] units = [.. theta.Zip(model.Parameters, (value, own) => own.IsOnLogScale ? value : 1)];
        trial.Set(theta);
        for (int first = 0; first < samples; first += Lanes.Count)
        {
            random.Rekey(StreamKey.Of("design"), ((long)stream * overAllPoints) + first);
            trial.Draw(plan, random, data);
            likelihood.Load(data);
            likelihood.Expand(point, Mask.Every);
            for (int entry = 0; entry < matrix.Length; entry++)
            {
                (int i, int j) = Math.DivRem(entry, size);
                Lanes bend = i == j && model.Parameters[i].IsOnLogScale ? likelihood.Derivative(i) : 0;
                Add(ref matrix[entry], (bend - likelihood.Derivative(i, j)) / (units[i] * units[j]));
            }

            Lanes timed = 0;
            foreach (SampleLanes rows in data.Laws)
            {
                // Inspections time no failure, so those that they count stand in.
                bool isInspected = data.Shape.HasFlag(SampleShape.Inspected);
                timed += isInspected ? rows.Left.TotalWeight() + rows.Interval.TotalWeight() : rows.Exact.TotalWeight();
            }

            Add(ref failures, timed);
            Add(ref duration, LastTime(data));
        }

        return new(matrix, failures) { Duration = duration };

        // In the order of the replications, so that the sum is the same at any width of vector.
        void Add(ref double mean, Lanes values)
        {
            foreach (double value in Lanes.Doubles(ref values))
            {
                mean += value / samples;
            }
        }
    }
}
