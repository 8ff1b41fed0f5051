using Microsoft.Extensions.Configuration;
using Serilog.Events;
using SimFarm.Scenarios;
using SimFarm.SimRunner.Hosting;

namespace SimFarm.SimRunner.Tests.Hosting;

public sealed class SettingsTests
{
    [Theory]
    [InlineData(64, "")]
    [InlineData(4, "SLURM_CPUS_PER_TASK=4 SLURM_CPUS_ON_NODE=16")]
    [InlineData(16, "SLURM_CPUS_ON_NODE=16")]
    [InlineData(2, "SLURM_CPUS_PER_TASK=32 SLURM_CPUS_ON_NODE=2")]
    [InlineData(64, "SLURM_CPUS_PER_TASK=128 SLURM_CPUS_ON_NODE=128")]
    [InlineData(2, "SLURM_CPUS_ON_NODE=8 SLURM_STEP_TASKS_PER_NODE=4(x2),1 SLURM_NODEID=1")]
    [InlineData(8, "SLURM_CPUS_ON_NODE=8 SLURM_STEP_TASKS_PER_NODE=4(x2),1 SLURM_NODEID=2")]
    [InlineData(1, "SLURM_CPUS_ON_NODE=2 SLURM_STEP_TASKS_PER_NODE=5")]
    [InlineData(64, "SLURM_CPUS_PER_TASK=0 SLURM_CPUS_ON_NODE=many")]
    public void Cpus_Of64Usable_AreTheLeastThatAnythingAllows(int expected, string environment)
    {
        var variables = environment.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(setting => setting.Split('=')).ToDictionary(parts => parts[0], parts => parts[1]);
        Assert.Equal(expected, GivenCpus.Count(variables.GetValueOrDefault, usable: 64));
    }

    [Fact]
    public void Settings_ComeFromTheConfiguration_AndTheCommandLineWins()
    {
        var configuration =
            new ConfigurationManager { ["SLURM_CPUS_PER_TASK"] = "1", ["SIMFARM_LOG_LEVEL"] = "Warning" };
        Assert.Equal(new WorkerSettings(1, LogEventLevel.Warning), WorkerSettings.From(configuration));

        Assert.Equal(77, new WorkerHost(threads: 77).Settings.Threads);

        configuration["SIMFARM_LOG_LEVEL"] = "loud";
        Assert.Contains("'loud'", Assert.Throws<InputException>(() => WorkerSettings.From(configuration)).Message);
    }
}
