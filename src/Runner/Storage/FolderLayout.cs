namespace SimFarm.SimRunner.Storage;

/// <summary>Where things stand in a results folder. docs/results.md describes each.</summary>
/// <param name="Root">As the user gave it, so that messages repeat it.</param>
internal sealed record FolderLayout(string Root)
{
    public string Manifest => In("manifest.json");

    public string Study => In("study.yaml");

    public string SummaryCsv => In("summary.csv");

    /// <summary>Written last: it exists exactly when the study in the manifest is complete.</summary>
    public string SummaryParquet => In("summary.parquet");

    public string PartialCsv => In("partial.csv");

    public string Replications => In("replications");

    public string Damaged => In("damaged");

    public string Earlier => In("earlier");

    public string Logs => In("logs");

    /// <summary>Made before anything else, so that it marks the folder as ours.</summary>
    public string Locks => In(".simfarm");

    public string SetupLock => Path.Combine(Locks, "setup.lock");

    public string RunLock => Path.Combine(Locks, "run.lock");

    /// <summary>The text that ran, in case somebody edits <see cref="Study"/>.</summary>
    public string StudyCopy => Path.Combine(Locks, "study.yaml");

    /// <summary>Last written when work began in an idle folder.</summary>
    public string Started => Path.Combine(Locks, "started");

    /// <summary>The numbers of the Slurm jobs that SimFarm 1.0 submitted, one to a line.</summary>
    public string Jobs => Path.Combine(Locks, "jobs");

    /// <summary>What is true of one version of the study only.</summary>
    public string[] Conclusions => [SummaryParquet, SummaryCsv, PartialCsv, In("report.html")];

    /// <summary>The folders that --fresh deletes.</summary>
    public string[] Work => [Replications, Damaged, Earlier, Logs];

    /// <summary>Holds the scripts as they were in that version of the study.</summary>
    public string ScriptsOf(Manifest version) => Path.Combine(Locks, "scripts", version.Fingerprint);

    public string In(string name) => Path.Combine(Root, name);
}
