namespace SimFarm.Estimators.Samples;

/// <summary>Runs the jobs 0 to count − 1, in any order and on any threads, and returns when all are done.</summary>
internal delegate void Scheduler(int count, Action<int> job);

internal static class Schedulers
{
    public static void InTurn(int count, Action<int> job)
    {
        for (int i = 0; i < count; i++)
        {
            job(i);
        }
    }
}
