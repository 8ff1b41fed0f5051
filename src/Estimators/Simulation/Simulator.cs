using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Simulation;

/// <summary>Draws replications and applies an estimator to them. Each thread has its own.</summary>
internal sealed class Simulator
{
    /// <summary>
    /// Goes up with every change that moves a stored estimate by a bit, so that old and new work are never mixed.
    /// </summary>
    public const int NumericsVersion = 5;

    /// <summary>The most lanes that any processor has. Stretches of this length waste none.</summary>
    public const int Granule = 32;

    // Enough for the estimators of one cell, which come round again in the next.
    private const int MostSolvers = 16;

    private readonly Dictionary<(Estimator, SampleShape), (ISolver, Answers)> solvers = [];
    private readonly Dictionary<Model, (Trial Trial, DataPool Room)> trials = [];
    private readonly List<(Batch Batch, Mask IsExtreme)> drawn = [];
    private readonly Workspace workspace = new();
    private readonly RandomLanes random = new();

    /// <summary>
    /// A rough time per replication in nanoseconds, the same on every machine, for cutting work into even pieces.
    /// </summary>
    public static double Cost(Experiment experiment, Estimator estimator) =>
        (5 * experiment.Plan.MostFailures)
            + (estimator.Method.Method.Evaluations(estimator) * (estimator.Prior?.Effort ?? 1)
                * (10 + (0.5 * experiment.Plan.MostFailures)));

    /// <param name="first">The first replication, counted from 0.</param>
    public OutputColumn[] Run(
        Experiment experiment, Estimator estimator, long first, int count, CancellationToken cancel = default)
    {
        (ISolver solver, Answers answers) = SolverFor(estimator, experiment.Plan.Shape);
        OutputColumn[] columns = [.. estimator.Outputs.Select(output => new OutputColumn(
            new double[count],
            output.Interval is null ? null : new double[count],
            output.Target.IsPrediction ? new double[count] : null,
            new Status[count],
            new Cautions[count]))];
        StreamKey streams = StreamKey.Of(experiment.Key);
        (Trial trial, DataPool room) = TrialOf(experiment);
        for (int done = 0; done < count;)
        {
            int batchesLeft = (count - done + Lanes.Count - 1) / Lanes.Count;
            ReadOnlySpan<Data> pool = room.Take(solver.WantsPreview ? batchesLeft : 1, experiment.Plan.MostFailures);
            drawn.Clear();
            foreach (Data data in pool)
            {
                int start = done + (drawn.Count * Lanes.Count);
                var batch = new Batch(data, experiment.Plan, streams, first + start, cancel)
                {
                    Count = Math.Min(Lanes.Count, count - start),
                };
                drawn.Add((batch, Draw(trial, batch)));
            }

            solver.Preview(pool);
            foreach ((Batch batch, Mask isExtreme) in drawn)
            {
                cancel.ThrowIfCancellationRequested();
                solver.Solve(batch, answers);
                Keep(batch, isExtreme, done);
                done += Lanes.Count;
            }
        }

        return columns;

        void Keep(Batch batch, Mask isExtreme, int start)
        {
            (Lanes realised, Mask lost) = (default, isExtreme);
            for (int output = 0; output < columns.Length; output++)
            {
                if (output % estimator.OutputsPerTarget == 0
                    && estimator.Outputs[output].Target is Prediction prediction)
                {
                    batch.Rekey(random, prediction.Key);
                    LawEvaluator truth = trial.LawOf(prediction.Selection);
                    realised = UnseenFailure.Realise(prediction, batch.Samples, truth, random);
                    lost = isExtreme | (!Lanes.IsNaN(realised) & DrawRange.Misses(truth, [realised]));
                }

                if ((estimator.Outputs[output].Target.IsPrediction ? lost : isExtreme) is { Any: true } failed)
                {
                    answers.Overrule(output, ((Verdict)Status.Ok).Unless(failed, Status.ExtremeDraw));
                }

                Copy(answers, output, realised, columns[output], start, Math.Min(Lanes.Count, count - start));
            }
        }
    }

    /// <summary>All the units of one replication, whatever their group or cause.</summary>
    public Sample Draw(Experiment experiment, long replication) => DrawByLaw(experiment, replication).Pooled;

    public SampleSet DrawByLaw(Experiment experiment, long replication)
    {
        (Trial trial, DataPool room) = TrialOf(experiment);
        Data data = room.Take(1, 0)[0];
        Draw(trial, new Batch(data, experiment.Plan, StreamKey.Of(experiment.Key), replication, default));
        return new([.. data.Laws.ToArray().Select(rows => rows.Lane(0))]);
    }

    /// <summary>The first replications, in order. Each is overwritten soon after the next is asked for.</summary>
    public IEnumerable<(Data Samples, int Lane)> DrawAll(Experiment experiment, long count)
    {
        (Trial trial, DataPool room) = TrialOf(experiment);
        (Data data, StreamKey streams) = (room.Take(1, 0)[0], StreamKey.Of(experiment.Key));
        for (long replication = 0; replication < count; replication++)
        {
            if (replication % Lanes.Count == 0)
            {
                Draw(trial, new Batch(data, experiment.Plan, streams, replication, default));
            }

            yield return (data, (int)(replication % Lanes.Count));
        }
    }

    private static void Copy(Answers answers, int output, Lanes realised, OutputColumn column, int start, int count)
    {
        Put(ref answers.Values[output], column.Value);
        Put(ref answers.Uppers[output], column.Upper);
        Put(ref realised, column.Realised);
        if ((answers.Verdicts[output].IsPlain & Lanes.Equal(answers.Cautions[output], 0)).All)
        {
            return;
        }

        for (int lane = 0; lane < count; lane++)
        {
            column.Status[start + lane] = answers.Verdicts[output][lane];
            column.Cautions[start + lane] = (Cautions)(byte)answers.Cautions[output][lane];
            if (answers.Verdicts[output].ReasonIn(lane) is { Cause: not Cause.None } reason)
            {
                (column.Reasons ??= new Reason[column.Status.Length])[start + lane] = reason;
            }
        }

        void Put(ref Lanes values, double[]? into)
        {
            if (into is not null)
            {
                Lanes.Doubles(ref values)[..count].CopyTo(into.AsSpan(start));
            }
        }
    }

    private (Trial, DataPool) TrialOf(Experiment experiment)
    {
        if (!trials.TryGetValue(experiment.Source, out (Trial Trial, DataPool Room) own))
        {
            // A sweep can give every cell a model of its own.
            if (trials.Count == MostSolvers)
            {
                trials.Clear();
            }

            trials[experiment.Source] = own = (new(experiment.Source), new(experiment.Source.Laws.Count));
        }

        own.Trial.Set(experiment.Theta);
        return own;
    }

    private Mask Draw(Trial trial, Batch batch)
    {
        batch.Rekey(random, "sample");
        return trial.Draw(batch.Plan!, random, batch.Samples);
    }

    private (ISolver, Answers) SolverFor(Estimator estimator, SampleShape shape)
    {
        if (!solvers.TryGetValue((estimator, shape), out (ISolver, Answers) solver))
        {
            if (solvers.Count == MostSolvers)
            {
                solvers.Clear();
            }

            solvers[(estimator, shape)] = solver =
                (Solvers.Create(estimator, shape, workspace), new Answers(estimator.Outputs.Count));
        }

        return solver;
    }
}
