using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Studies;

/// <summary>A cell before it has estimators.</summary>
internal sealed record GridPoint(Experiment Experiment, KeyValuePair<string, double>[] Sweep);

/// <summary>theta × censoring × sweep, in that order, without invalid plans or repeated cells.</summary>
internal sealed class Grid
{
    private readonly Fields file;
    private readonly FamilySection source;
    private readonly Family generator;
    private readonly IReadOnlyList<ThetaSection> thetas;
    private readonly IReadOnlyList<CensoringEntry> censoring;
    private readonly IReadOnlyList<KeyValuePair<string, double>[]> sweeps;

    public Grid(Fields file, FamilySection source, Family generator, Family fitted)
    {
        this.file = file;
        this.source = source;
        this.generator = generator;
        string example = string.Join(", ", generator.Parameters.Select(parameter => $"{parameter.Name}: 1"));
        thetas = ThetaSection.Read(file.Require("theta", $"{{{example}}}"), generator);
        censoring = CensoringEntry.Read(file.Require("censoring", "{scheme: type-2, n: 20, r: 15}"));

        var taken = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (string setting in censoring.SelectMany(entry => entry.SettingNames))
        {
            taken[setting] = "a setting of the censoring plan";
        }

        foreach (Parameter parameter in fitted.Definition.Parameters.Concat(generator.Definition.Parameters))
        {
            taken[parameter.Name] = "a parameter";
        }

        sweeps = SweepSection.Read(file["sweep"], taken);
        Axis.CheckCells((double)thetas.Count * censoring.Sum(entry => entry.Combinations.Count) * sweeps.Count, file.Place);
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

    public List<GridPoint> Expand(ulong seed, List<string> notes)
    {
        var points = new List<GridPoint>();
        var verified = new HashSet<string>();
        var plans = new Dictionary<string, Plan>();
        var seen = new HashSet<(string Theta, Plan Plan, string Sweep)>();
        long units = 0;
        int repeats = 0;
        foreach ((ThetaSection section, CensoringEntry entry, SettingChoice[] combination, var sweep) in Combinations())
        {
            double[] theta = section.Bind(sweep.ToDictionary());
            Plan? plan = entry.Bind(combination, ScopeOf(theta, sweep), out int size);
            if ((units += size) > Limits.UnitsInGrid)
            {
                throw file.Require("censoring").Error(
                    $"over all cells, n adds up to more than the limit of {Limits.UnitsInGrid:N0}.");
            }

            if (plan is null)
            {
                continue;
            }

            string thetaKey = string.Join(' ', theta);
            if (verified.Add(thetaKey))
            {
                source.Verify(generator, theta, section.Node);
            }

            plan = plans.TryAdd(plan.Key, plan) ? plan : plans[plan.Key];
            if (seen.Add((thetaKey, plan, string.Join(' ', sweep.Select(pair => pair.Value)))))
            {
                points.Add(new GridPoint(new Experiment(generator, theta, plan, seed), sweep));
            }
            else
            {
                repeats++;
            }
        }

        notes.AddRange(censoring.SelectMany(entry => entry.ReportSkips()));
        notes.AddRange(SweepSection.NotesOnUnusedNames(file));
        if (repeats > 0)
        {
            notes.Add(new Place(file.Place.File).Note(
                $"left out {repeats:N0} {(repeats == 1 ? "cell that repeats" : "cells that repeat")} an earlier one."));
        }

        return points;
    }

    private IEnumerable<(ThetaSection, CensoringEntry, SettingChoice[], KeyValuePair<string, double>[])> Combinations() =>
        from theta in thetas
        from entry in censoring
        from combination in entry.Combinations
        from sweep in sweeps
        select (theta, entry, combination, sweep);

    private Dictionary<string, double> ScopeOf(IReadOnlyList<double> theta, KeyValuePair<string, double>[] sweep)
    {
        var scope = new Dictionary<string, double>(sweep);
        var free = generator.Parameters.Select(parameter => parameter.Name).Zip(theta, KeyValuePair.Create);
        foreach ((string name, double value) in free.Concat(generator.Fixed))
        {
            scope[Variable.TruePrefix + name] = value;
        }

        return scope;
    }
}
