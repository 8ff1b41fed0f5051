using SimFarm.Estimators;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Studies;

/// <summary>A cell before it has estimators.</summary>
internal sealed record GridPoint(Experiment Experiment, KeyValuePair<string, double>[] Sweep);

/// <summary>theta × censoring × sweep, in that order, without invalid plans or repeated cells.</summary>
internal sealed class Grid
{
    public const string ExamplePlan = "{scheme: type-2, n: 20, r: 15}";

    // Neighbouring cells mostly have the same θ.
    private const int Remembered = 1000;

    private readonly Fields file;
    private readonly SweptModel source, fitted;
    private readonly Model generator;
    private readonly IReadOnlyList<ThetaSection> thetas;
    private readonly IReadOnlyList<IPlanAxis> censoring;
    private readonly IReadOnlyList<(IPlanAxis Entry, SettingChoice[] Settings)> combinations;
    private readonly IReadOnlyList<KeyValuePair<string, double>[]> sweeps;
    private readonly int size;

    public Grid(Fields file, SweptModel source, SweptModel fitted)
    {
        (this.file, this.source, this.fitted) = (file, source, fitted);
        IReadOnlyList<string> free = source.Section.ParameterNames;
        Node theta = file.Require("theta", ThetaSection.Example(free.Except(source.Fixed)));
        censoring = CensoringEntry.Read(file.Require("censoring", ExamplePlan), source.Section);
        combinations = ComputedList.Chain(
            [.. censoring.Select(entry => entry.Combinations.Map(settings => (entry, settings)))]);
        sweeps = SweepSection.Read(
            file["sweep"], censoring.SelectMany(entry => entry.SettingNames), [fitted.Section, source.Section]);
        (Fitted, generator) = (fitted.At(sweeps[0]), source.At(sweeps[0]));
        if (Fitted.IsDiscrete != generator.IsDiscrete)
        {
            throw file["generate"]!.Error(
                "'generate' and the fitted family must both be discrete, or both continuous.");
        }

        thetas = ThetaSection.Read(theta, generator);
        size = GridAxis.CheckCells((double)thetas.Count * combinations.Count * sweeps.Count, file.Place);
    }

    /// <summary>As in the first cell. Other cells' models differ from it in their swept numbers only.</summary>
    public Model Fitted { get; }

    public Model Generator => generator;

    /// <summary>The numbers that a cell's priors, targets and losses may name.</summary>
    public Dictionary<string, double> ScopeOf(GridPoint point)
    {
        Dictionary<string, double> scope = ScopeOf(point.Experiment.Theta, point.Sweep);
        foreach ((string name, double value) in point.Experiment.Plan.Scope)
        {
            scope.TryAdd(name, value);
        }

        return scope;
    }

    public IEnumerable<string> NotesOnUnusedNames() =>
        SweepSection.NotesOnUnusedNames(file, source.Section.Names.Open.Union(fitted.Section.Names.Open));

    /// <summary>
    /// Tries every tried, but keeps only the cells' positions, from which they are made again on use.
    /// </summary>
    public IReadOnlyList<GridPoint> Expand(ulong seed, List<string> notes, int threads)
    {
        var positions = new List<int>(size);
        var seen = new HashSet<StreamKey>(size);
        var skips = new OrderedDictionary<IPlanAxis, SkippedPlans>(
            censoring.Select(entry => KeyValuePair.Create(entry, new SkippedPlans(entry))));
        var verified = new BoundedCache<(Model, Place, string), bool>(Remembered);
        var check = new PlanCheck(source.Section);
        long units = 0;
        int repeats = 0;
        foreach ((TriedCell tried, StreamKey? content) in Enumerable.Range(0, size).SelectOn(threads, Try))
        {
            if ((units += tried.Attempt.Size) > Limits.UnitsInGrid)
            {
                throw file.Require("censoring").Error(
                    $"over all cells, n adds up to more than the limit of {Limits.UnitsInGrid:N0}.");
            }

            skips[tried.Entry].Add(tried.Attempt);
            if (content is { } key && seen.Add(key))
            {
                positions.Add(tried.Position);
            }
            else if (content is not null)
            {
                repeats++;
            }
        }

        notes.AddRange(skips.Values.SelectMany(skipped => skipped.Report()));
        notes.AddRange(SweepSection.NotesOnHiddenColumns(file));
        if (repeats > 0)
        {
            notes.Add(new Place(file.Place.File).Note(
                $"left out {repeats:N0} {(repeats == 1 ? "cell that repeats" : "cells that repeat")} an earlier one."));
        }

        return PointsAt(positions, seed);

        (TriedCell, StreamKey?) Try(int position)
        {
            TriedCell tried = TryCellAt(position);
            if (tried.Attempt.Plan is not { } plan)
            {
                return (tried, null);
            }

            string theta = string.Join(' ', tried.Theta);
            Model model = source.At(tried.Sweep);
            verified.Get((model, tried.ThetaNode.Place, theta), () =>
            {
                source.Section.Verify(model, tried.Theta, tried.ThetaNode);
                return true;
            });
            PlanCheck.CheckEnds(model, tried.Theta, plan, tried.Entry.Place);
            if (source == fitted)
            {
                check.CheckIdentified(model, tried.Theta, plan, tried.Entry.Place);
            }

            return (tried, StreamKey.Of(theta).With(plan.Key).With(string.Join(' ', tried.Sweep)));
        }
    }

    private IReadOnlyList<GridPoint> PointsAt(List<int> positions, ulong seed) => positions.Map(TryCellAt).Map(
        tried => new GridPoint(
            new Experiment(source.At(tried.Sweep), tried.Theta, tried.Attempt.Plan!, seed), tried.Sweep));

    private TriedCell TryCellAt(int position)
    {
        (int design, int sweepIndex) = Math.DivRem(position, sweeps.Count);
        (int thetaIndex, int combination) = Math.DivRem(design, combinations.Count);
        (ThetaSection section, (IPlanAxis entry, SettingChoice[] settings), var sweep) =
            (thetas[thetaIndex], combinations[combination], sweeps[sweepIndex]);
        double[] theta = section.Bind(sweep.ToDictionary());
        PlanAttempt attempt = entry.Bind(settings, ScopeOf(theta, sweep), new(source.At(sweep), theta));
        return new TriedCell(position, theta, section.Node, entry, attempt, sweep);
    }

    private Dictionary<string, double> ScopeOf(IReadOnlyList<double> theta, KeyValuePair<string, double>[] sweep) =>
        new TrueLaws(generator, theta).ScopeWith(sweep);

    private sealed record TriedCell(
        int Position,
        double[] Theta,
        Node ThetaNode,
        IPlanAxis Entry,
        PlanAttempt Attempt,
        KeyValuePair<string, double>[] Sweep);
}
