using SimFarm.Estimators;
using SimFarm.Estimators.Families;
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
    // Neighbouring cells mostly have the same θ.
    private const int Remembered = 1000;

    private readonly Fields file;
    private readonly FamilySection source;
    private readonly Model generator;
    private readonly IReadOnlyList<ThetaSection> thetas;
    private readonly IReadOnlyList<CensoringEntry> censoring;
    private readonly IReadOnlyList<(CensoringEntry MapEntry, SettingChoice[] Settings)> combinations;
    private readonly IReadOnlyList<KeyValuePair<string, double>[]> sweeps;
    private readonly int size;

    public Grid(Fields file, FamilySection source, Model generator, Model fitted)
    {
        this.file = file;
        this.source = source;
        this.generator = generator;
        string example = string.Join(", ", generator.Parameters.Select(parameter => $"{parameter.Name}: 1"));
        thetas = ThetaSection.Read(file.Require("theta", $"{{{example}}}"), generator);
        censoring = CensoringEntry.Read(file.Require("censoring", "{scheme: type-2, n: 20, r: 15}"));
        combinations = ComputedList.Chain([.. censoring.Select(entry => entry.Combinations.Map(settings => (entry, settings)))]);

        var taken = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (string setting in censoring.SelectMany(entry => entry.SettingNames))
        {
            taken[setting] = "a setting of the censoring plan";
        }

        foreach (Parameter parameter in fitted.Declared.Concat(generator.Declared))
        {
            taken[parameter.Name] = "a parameter";
        }

        sweeps = SweepSection.Read(file["sweep"], taken);
        size = GridAxis.CheckCells((double)thetas.Count * combinations.Count * sweeps.Count, file.Place);
    }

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

    /// <summary>Tries every tried, but keeps only the cells' positions, from which they are made again on use.</summary>
    public IReadOnlyList<GridPoint> Expand(ulong seed, List<string> notes, int threads)
    {
        var positions = new List<int>(size);
        var seen = new HashSet<StreamKey>(size);
        var skips = new OrderedDictionary<CensoringEntry, SkippedPlans>(
            censoring.Select(entry => KeyValuePair.Create(entry, new SkippedPlans(entry))));
        var verified = new BoundedCache<(Place, string), bool>(Remembered);
        long units = 0;
        int repeats = 0;
        foreach ((TriedCell tried, StreamKey? content) in Enumerable.Range(0, size).SelectOn(threads, Try))
        {
            if ((units += tried.Attempt.Size) > Limits.UnitsInGrid)
            {
                throw file.Require("censoring").Error(
                    $"over all cells, n adds up to more than the limit of {Limits.UnitsInGrid:N0}.");
            }

            skips[tried.MapEntry].Add(tried.Attempt);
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
        notes.AddRange(SweepSection.NotesOnUnusedNames(file));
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
            verified.Get((tried.ThetaNode.Place, theta), () =>
            {
                source.Verify(generator, tried.Theta, tried.ThetaNode);
                return true;
            });
            return (tried, StreamKey.Of(theta).With(plan.Key).With(string.Join(' ', tried.Sweep)));
        }
    }

    private IReadOnlyList<GridPoint> PointsAt(List<int> positions, ulong seed) => positions.Map(TryCellAt).Map(
        tried => new GridPoint(new Experiment(generator, tried.Theta, tried.Attempt.Plan!, seed), tried.Sweep));

    private TriedCell TryCellAt(int position)
    {
        (int design, int sweepIndex) = Math.DivRem(position, sweeps.Count);
        (int thetaIndex, int combination) = Math.DivRem(design, combinations.Count);
        (ThetaSection section, (CensoringEntry entry, SettingChoice[] settings), var sweep) =
            (thetas[thetaIndex], combinations[combination], sweeps[sweepIndex]);
        double[] theta = section.Bind(sweep.ToDictionary());
        return new TriedCell(position, theta, section.Node, entry, entry.Bind(settings, ScopeOf(theta, sweep)), sweep);
    }

    private Dictionary<string, double> ScopeOf(IReadOnlyList<double> theta, KeyValuePair<string, double>[] sweep)
    {
        var scope = new Dictionary<string, double>(sweep);
        var free = generator.Parameters.Select(parameter => parameter.Name).Zip(theta, KeyValuePair.Create);
        foreach ((string name, double value) in free.Concat(generator.Fixed))
        {
            scope[FormulaName.TruePrefix + name] = value;
        }

        return scope;
    }

    private sealed record TriedCell(
        int Position,
        double[] Theta,
        Node ThetaNode,
        CensoringEntry MapEntry,
        PlanAttempt Attempt,
        KeyValuePair<string, double>[] Sweep);
}
