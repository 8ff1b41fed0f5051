using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using SimFarm.Estimators.Design;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Designing;

/// <summary>What other programs are told of a design. Each plan is a row of named values.</summary>
internal sealed record DesignFacts(
    IEnumerable<IEnumerable<(string Name, object? Value)>> Plans, string Criterion, bool IsExhaustive)
{
    public IEnumerable<IEnumerable<(string Name, object? Value)>> Sensitivity { get; init; } = [];

    public required string[] Notes { get; init; }
}

/// <summary>Every feasible plan, for other programs. There may be millions, so they are written as they come.</summary>
internal static class DesignRecords
{
    private const int BufferBytes = 1 << 16;

    private static readonly JsonWriterOptions Layout =
        new() { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static DesignFacts Of(DesignAdvice advice) => new(
        advice.Rankings.SelectMany(ranking => ranking.Plans.Select(plan => Fields(advice, ranking, plan))),
        advice.Problem.Criterion.Name,
        advice.Rankings.All(ranking => ranking.IsExhaustive))
    {
        Sensitivity = advice.Rankings.Zip(advice.Sensitivity).SelectMany(pair => pair.Second.Select(plan =>
            Fields(advice, pair.First, plan).Append(("within_budget", advice.Problem.Affords(plan.Cost))))),
        Notes = [.. advice.File.Notes, .. advice.Remarks],
    };

    public static void WriteJson(DesignFacts facts, Stream output)
    {
        using var json = new Utf8JsonWriter(output, Layout);
        json.WriteStartObject();
        WriteList("plans", facts.Plans);
        WriteList("sensitivity", facts.Sensitivity);
        json.WriteString("criterion", facts.Criterion);
        json.WriteBoolean("exhaustive", facts.IsExhaustive);
        WriteValue("notes", facts.Notes);
        json.WriteEndObject();
        json.Flush();
        output.WriteByte((byte)'\n');

        void WriteList(string name, IEnumerable<IEnumerable<(string Name, object? Value)>> records)
        {
            json.WriteStartArray(name);
            foreach (var record in records)
            {
                json.WriteStartObject();
                foreach ((string field, object? value) in record)
                {
                    WriteValue(field, value);
                }

                json.WriteEndObject();
            }

            json.WriteEndArray();
        }

        void WriteValue(string name, object? value)
        {
            json.WritePropertyName(name);
            Write(json, value);
            if (json.BytesPending > BufferBytes)
            {
                json.Flush();
            }
        }
    }

    public static void WriteCsv(DesignFacts facts, Stream output)
    {
        using var text = new StreamWriter(output, bufferSize: BufferBytes, leaveOpen: true);
        using var csv = new CsvWriter(text);
        csv.WriteRow(facts.Plans.First().Select(field => field.Name));
        foreach (var record in facts.Plans)
        {
            csv.WriteRow(record.Select(field => field.Value is int[] counts
                ? $"[{string.Join(", ", counts)}]"
                : Convert.ToString(field.Value, CultureInfo.InvariantCulture) ?? ""));
        }
    }

    private static IEnumerable<(string Name, object? Value)> Fields(
        DesignAdvice advice, PlanRanking ranking, Assessment assessed)
    {
        (DesignProblem problem, CandidatePlan plan) = (advice.Problem, assessed.Plan);
        yield return ("prior", ranking.Belief.Prior?.Name);
        foreach (var (parameter, value) in problem.Model.Parameters.Zip(ranking.Belief.Theta ?? []))
        {
            yield return ($"at_{parameter.Name}", value);
        }

        yield return ("scheme", problem.Scheme.Name);
        yield return ("n", plan.Units);
        yield return ("r", problem.Scheme.Ranks is [var first, ..] ? first.Value(plan) : null);
        yield return ("s", plan.Removals is null ? plan.Last : null);
        if (plan.Removals is not null)
        {
            yield return ("removals", plan.Removals);
        }

        yield return ("observed", plan.Observed);
        yield return ("criterion", assessed.Value);
        yield return ("efficiency", advice.Efficiency(ranking, assessed));
        if (problem.Cost is not null)
        {
            yield return ("cost", assessed.Cost);
        }

        if (problem.NeedsDuration)
        {
            yield return ("duration", assessed.Duration);
        }

        yield return ("status", assessed.Flaw?.Status ?? "ok");
    }

    private static void Write(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case int whole:
                json.WriteNumberValue(whole);
                break;
            case double number when double.IsFinite(number):
                json.WriteNumberValue(number);
                break;
            case bool truth:
                json.WriteBooleanValue(truth);
                break;
            case Array items:
                json.WriteStartArray();
                foreach (object item in items)
                {
                    Write(json, item);
                }

                json.WriteEndArray();
                break;
            default:
                json.WriteStringValue(value as string);
                break;
        }
    }
}
