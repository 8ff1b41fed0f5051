using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Commands;

/// <summary>Remarks on the input. They go to stderr, so that stdout holds the result alone.</summary>
internal static class ConsoleNotes
{
    public static void Note(IEnumerable<string> remarks) => Write("note", remarks);

    public static void Warn(IEnumerable<string> remarks) => Write("warning", remarks);

    private static void Write(string kind, IEnumerable<string> remarks)
    {
        foreach (string remark in remarks)
        {
            Console.Error.WriteLine($"{kind}: {Wording.Printable(remark)}");
        }
    }
}
