namespace SimFarm.SimRunner.Reports.Tables;

internal enum TableFormat
{
    Text,
    Markdown,
    Latex,
    Csv,
}
