using System.Diagnostics;
using System.Runtime.CompilerServices;
using Serilog;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Engine;

/// <summary>One run of a study, or of one shard of it, into its folder.</summary>
internal sealed record StudyRun(Study Study, FolderLayout Layout, int Threads, Shard? Shard = null, bool Fresh = false)
{
    /// <summary>Is told all that the folder's own log is.</summary>
    public ILogger HostLog { get; init; } = Serilog.Core.Logger.None;

    /// <summary>Differs from this release's only in tests of an upgrade.</summary>
    public int NumericsVersion { get; init; } = Simulator.NumericsVersion;

    private string Owner => Shard?.Name ?? FolderClaim.WholeRun;

    /// <summary>Ends by writing the summary, unless it is a shard, which leaves that to the merge.</summary>
    /// <param name="show">Is given the rows of the summary, which it must not keep reading afterwards.</param>
    public void Execute(Action<IEnumerable<SummaryRow>>? show, CancellationToken cancel)
    {
        using var claim = FolderClaim.Take(Layout, Study, Shard?.Count ?? 1, Shard?.Name, Fresh, NumericsVersion);
        using var log = HostLog.AlsoTo(claim.LogOf(Owner));
        try
        {
            using var rows = new SummarySpool(Layout.Locks);
            Work(claim, log, rows, cancel);
            if (Shard is null)
            {
                SummaryFiles.WriteComplete(Layout, claim.Manifest, rows, Threads);
                show?.Invoke(rows);
            }
        }
        catch (OperationCanceledException)
        {
            log.Debug("Interrupted");
            throw;
        }
        catch (Exception error)
        {
            log.Debug(error, "Stopped by an error");
            if (error is IOException)
            {
                throw new FailureException(
                    $"{error.Message.TrimEnd('.')}. "
                        + "The work stored so far is kept, and the same command carries on from there.",
                    error);
            }

            throw;
        }
    }

    private void Work(FolderClaim claim, ILogger log, SummarySpool rows, CancellationToken cancel)
    {
        var clock = Stopwatch.StartNew();
        var workload = new Workload(Study, Threads, NumericsVersion);
        var store = new ReplicationStore(Layout, part =>
        {
            log.Warning(
                "warning: {Part} is damaged. It is moved to {Folder}, and its work is done again.",
                part,
                Layout.Damaged);
            claim.SetDamagedAside(part);
        });
        if (Shard is null)
        {
            store.VerifyAll(cancel);
        }

        Introduce(workload, store, claim, log);

        var earlier = EarlierOutputs.Find(workload, store, Layout, Threads);
        using var writer = new PartWriter(Layout.Replications, Owner, claim.Manifest.FormatVersion);
        using var progress = new Progress(log, workload.StopsAtPrecision);
        var farm = new Farm(workload, store, Threads, new ComputeContext(writer, progress, earlier));
        try
        {
            if (Shard is { } shard)
            {
                new ShardSplit(workload, shard.Count).Run(shard.Index, farm, cancel);
            }
            else
            {
                farm.Summarise(workload.Cells, rows.Add, cancel);
            }
        }
        finally
        {
            progress.Dispose();
            writer.Finish();
        }

        if (progress.Copied > 0)
        {
            log.Information(
                "Copied {Estimates} from earlier versions of the study.", Wording.Count(progress.Copied, "estimate"));
        }

        log.Information(
            "Computed {Fits} in {Time}.",
            Wording.Count(progress.Fits, "fit"),
            RoughUnits.Time(clock.Elapsed.TotalSeconds));
    }

    private void Introduce(Workload workload, ReplicationStore store, FolderClaim claim, ILogger log)
    {
        log.Debug("SimFarm {Version}, numerics {Numerics}, seed {Seed}, {Bits}-bit vectors, {Code}",
            Manifest.CurrentProgram, claim.Manifest.NumericsVersion, Study.Seed, System.Numerics.Vector<byte>.Count * 8,
            RuntimeFeature.IsDynamicCodeCompiled ? "compiled at start" : "native build");
        log.Information("{Size}, on {Threads}{Shard}.",
            StudyLabels.Size(Study), Wording.Count(Threads, "thread"), Shard is { } shard ? $", shard {shard}" : "");
        foreach (var note in Study.Notes)
        {
            log.Information("note: {Note}", note);
        }

        var stored = workload.Series.Sum(
            series => workload.Whole.Count - store.CountMissing(series.Key, workload.Whole, verify: false));
        if (stored > 0)
        {
            log.Information("Resuming: the folder holds {Fits} of this study already.", Wording.Count(stored, "fit"));
        }

        var changes = new FolderChanges(workload, store, claim);
        foreach (var warning in changes.Warnings())
        {
            log.Warning("warning: {Warning}", warning);
        }

        foreach (var note in changes.Notes())
        {
            log.Information("note: {Note}", note);
        }
    }
}
