using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Engine;

/// <summary>What a run tells the user about the work that its folder holds already.</summary>
internal sealed class FolderChanges(Workload workload, ReplicationStore store, FolderClaim claim)
{
    private Manifest Now => claim.Manifest;

    private string Asked => Wording.Range(workload.Study.Replications.Minimum, workload.Study.Replications.Maximum);

    /// <summary>What the new summary lacks, or has otherwise than the folder's earlier one.</summary>
    public IEnumerable<string> Warnings()
    {
        if (claim.Replaced is { } before && before.NumericsVersion != Now.NumericsVersion)
        {
            yield return $"the folder's results were computed by SimFarm {before.ProgramVersion}, with numerics "
                + $"version {before.NumericsVersion}. SimFarm {Now.ProgramVersion} has version {Now.NumericsVersion} "
                + "and may give other estimates. The two are never mixed, so every replication is computed again. "
                + $"The earlier results and their replications are now in {claim.SetAside}, "
                + "where `simfarm table` and `simfarm report` read them.";
            yield break;
        }

        if (claim.Replaced is { } earlier)
        {
            if (earlier.Seed != Now.Seed)
            {
                yield return $"the folder's results had seed {earlier.Seed}, and this run has seed {Now.Seed}, so the "
                    + $"summary will be of other samples. --seed {earlier.Seed} brings the earlier ones back.";
            }

            if (earlier.Cells > Now.Cells)
            {
                yield return $"the folder's study had {Wording.Count(earlier.Cells, "cell")}, "
                    + $"and the summary will have only {Wording.Count(Now.Cells)}.";
            }
        }

        // A cell that stops at a precision may end long before the most that it is allowed.
        var stored = workload.Series.Max(series => store.EndOf(series.Key));
        var wasFixed = claim.Replaced is { StopsAtPrecision: false };
        if (stored > workload.Whole.End || (wasFixed && stored > workload.Study.Replications.Minimum))
        {
            yield return $"the folder holds up to {Wording.Count(stored)} replications of a cell, and the summary will "
                + $"use only {Asked}. The others stay stored: --replications {stored} uses them.";
        }
        else if (claim.Replaced is { Replications: var count } && count > Now.Replications)
        {
            yield return $"the folder's study had {(wasFixed ? "" : "up to ")}{Wording.Count(count)} replications, "
                + $"and the summary will have only {Asked}. --replications {count} asks for as many as before.";
        }
    }

    public IEnumerable<string> Notes()
    {
        if (claim.SetAside is { } earlier && (claim.Replaced ?? Now).NumericsVersion == Now.NumericsVersion)
        {
            yield return $"the folder held another version of the study, whose files are now in {earlier}.";
        }

        if (workload.Series.Count(series => store.Series.Contains(series.Key)) < store.Series.Count)
        {
            yield return "the replications of earlier versions of the study stay stored; --fresh deletes them.";
        }
    }
}
