using SimFarm.Scenarios.Tests.Support;

namespace SimFarm.Scenarios.Tests.Data;

/// <summary>Every cell of a data file is used as its author meant, named in a note, or refused.</summary>
public class EveryCellTests
{
    [Theory]
    [InlineData("time\n70 90 96\n100 103 104 104 105\n", "70 90 96 100 103 104x2 105", "")]
    [InlineData("time\n100 103 104 104 105\n", "100 103 104x2 105", "several times")]
    [InlineData("time\n100\u00A0103\u00A0104\n", "100 103 104", "several times")]
    [InlineData("time\n95 100 103\n104\n", "95 100 103 104", "several times")]
    [InlineData("time\n12 500\n987\n", "987 12500", "one number")]
    [InlineData("time\n1 234 567\n987 654\n", "987654 1234567", "one number")]
    [InlineData("120 000\n130 500\n", "120000 130500", "one number")]
    [InlineData("120\u202F500\n987\n", "987 120500", "one number")]
    [InlineData("time\n1,234,567\n2,345,678\n", "1234567 2345678", "one number")]
    [InlineData("time;status\n12 500;1\n", "12500", "one number")]
    public void DigitsInGroups(string text, string sample, string note) => Check(text, sample, note);

    [Theory]
    [InlineData("Survival time in days\n1 2 3 4\n5 6 7 8\n", "1 2 3 4 5 6 7 8", "'Survival time in days'")]
    [InlineData("Survival Time In Days\n1 2 3 4\n", "1 2 3 4", "'Survival Time In Days'")]
    [InlineData("Time to failure\n1.5 2.5 3.5\n4.5 5.5\n", "1.5 2.5 3.5 4.5 5.5", "'Time to failure'")]
    [InlineData("Survival time\n1.5 2.5\n", "1.5 2.5", "'Survival time'")]
    [InlineData("Time (hours)\n1.5 2.5\n", "1.5 2.5", "")]
    [InlineData("Time to failure of pumps\ntime status\n1 1\n2 0\n", "1 2+", "")]
    [InlineData("time (days) status\n1 1\n2 0\n", "1 2+", "")]
    [InlineData("from to count\n1 2 3\n2 4 1\n", "1..2x3 2..4", "")]
    [InlineData("Batch,12\ntime,status\n1,1\n", "1", "above the header")]
    public void Titles(string text, string sample, string note) => Check(text, sample, note);

    [Theory]
    [InlineData("status (1=censored)", "0", "1")]
    [InlineData("status (0 = failed)", "0", "1")]
    [InlineData("status (1=censored, 0=failed)", "0", "1")]
    [InlineData("\"status (1: alive, 0: dead)\"", "0", "1")]
    [InlineData("status [censored=1]", "0", "1")]
    [InlineData("status (1 if censored)", "0", "1")]
    [InlineData("status (0=event 1=no event)", "0", "1")]
    [InlineData("status (1=censored)", "FALSE", "TRUE")]
    [InlineData("status (1=censored; 2=dead)", "2", "1")]
    [InlineData("status (2=dead)", "2", "1")]
    [InlineData("status (0=censored/1=relapse)", "1", "0")]
    [InlineData("status (D=dead, A=alive)", "D", "A")]
    [InlineData("event (0=yes)", "0", "1")]
    [InlineData("censored (0=yes, 1=no)", "1", "0")]
    [InlineData("censored (1=not censored)", "1", "0")]
    [InlineData("cens (1=failed)", "1", "0")]
    [InlineData("censor (1=yes)", "0", "1")]
    [InlineData("status\n(h),(1=censored)", "0", "1")]
    public void CodingInTheHeader_IsFollowed(string header, string failed, string running) =>
        Check($"time,{header}\n1,{failed}\n2,{running}\n", "1 2+", "is read as it says");

    [Theory]
    [InlineData("time,status (0/1)\n1,1\n2,0\n", "1 2+", "")]
    [InlineData("time,status (dead)\n1,1\n2,0\n", "1 2+", "")]
    [InlineData("time,status (dead/alive)\n1,dead\n2,alive\n", "1 2+", "")]
    [InlineData("time,status (final)\n1,1\n2,0\n", "1 2+", "whatever 'final' means")]
    [InlineData("# status: 1 = failed, 0 = censored\ntime,status\n1,1\n2,0\n", "1 2+", "")]
    [InlineData("time status (1=censored)\n1 0\n2 1\n", "1 2+", "is read as it says")]
    [InlineData("lower (h),upper (hours)\n1,2\n", "1..2", "")]
    [InlineData("time (log),status\n1,1\n", "1", "whatever 'log' means")]
    [InlineData("time (1000 h)\n1\n", "1", "whatever '1000 h' means")]
    [InlineData("time,unit\n1,h\n2,hours\n3,h\n", "1 2 3", "not used")]
    [InlineData("lower,upper\n1,-\n", "1+", "open end")]
    public void OtherRemarks(string text, string sample, string note) => Check(text, sample, note);

    [Theory]
    [InlineData("unit,time\nA,10\nB,20\nTotal,30\n", "10 20", "'Total' sums up")]
    [InlineData("unit,time\nA,10\nB,20\nTOTAL:,31\n", "10 20", "'TOTAL:' sums up")]
    [InlineData("id,time,status\n1,10,1\n2,25,0\nAverage,17.5,0.5\n", "10 25+", "'Average' sums up")]
    [InlineData("unit,time\nA,10\nB,20\nMax,20\nMean,15\nSD,7.07\n", "10 20", "'Max' sums up")]
    [InlineData("time,note\n10,\n20,\n30,total\n", "10 20", "'total' sums up")]
    [InlineData("unit,time\nTotal,30\nA,10\nB,20\n", "10 20", "'Total' sums up")]
    [InlineData("lot,time\nA,1\nA,2\nA Total,3\nB,4\nB,5\nB Total,9\nGrand Total,12\n", "1 2 4 5", "'A Total' sums up")]
    [InlineData("unit,time\nA,10\nB,20\nC,40\n,70\n", "10 20 40", "this row sums up")]
    [InlineData("time,count\n1,2\n3,4\nTotal,6\n", "1x2 3x4", "'Total' sums up")]
    [InlineData("lower,upper,count\n1,2,2\n2,3,4\nTotal,,6\n", "1..2x2 2..3x4", "'Total' sums up")]
    [InlineData("X,days\n1,10\n2,20\n3,40\nTotal,70\n", "10 20 40", "'Total' sums up")]
    [InlineData("time\n10\n20\n=SUM(A2:A3)\n", "10 20", "'=SUM()' sums up")]
    [InlineData("time\n10\n20\n35\n65\n", "10 20 35 65", "is the sum")]
    [InlineData("time\n10\n20\n35\n21.67\n", "10 20 21.67 35", "is the mean")]
    [InlineData("patient,time\nAnn,10\nMax,20\n", "10 20", "read as a unit")]
    [InlineData("damage,time\npartial,10\ntotal,20\ntotal,35\n", "10 20 35", "not used: 'damage'")]
    [InlineData("damage,time\nsome,10\nsome,30\ntotal,20\nsome,5\ntotal,7\nsome,8\n", "5 7 8 10 20 30", "as a unit")]
    [InlineData("unit,time\nA,10\nB,20\nTotal time on test,30\n", "10 20", "sums up others, and is left out")]
    [InlineData("operation,time\nknee,10\nTotal hip,20\n", "10 20", "read as a unit")]
    public void Summaries(string text, string sample, string note) => Check(text, sample, note);

    [Theory]
    [InlineData("=SUM(A2:A3)|30", "10 20")]
    [InlineData("=ROUND(AVERAGE(A$2:A$3),1)|15", "10 20")]
    [InlineData("=SUBTOTAL(109,Pumps[time])|30", "10 20")]
    [InlineData("=SUM(A2:A3)", "10 20")]
    [InlineData("=SUM(Raw!A2:A3)|7", "7 10 20")]
    [InlineData("=A3*2|40", "10 20 40")]
    [InlineData("=MAX(A2:A3)|20", "10 20x2")]
    public void Workbook_Formula_IsAUnitUnlessItSumsUpItsColumn(string formula, string sample)
    {
        Assert.Equal(sample, Samples.Read(Workbooks.Of(["time"], [10], [20], [formula])).Show());
        Assert.Equal(sample, Samples.Read(Workbooks.Of(["time", "status"], [10, 1], [20, 1], [formula, 1])).Show());
    }

    [Fact]
    public void Workbook_SumAlongARow_IsALifetime() => Assert.Equal("3.5", Samples.Read(
        Workbooks.Of(["idle", "busy", "time", "status"], [1.5, 2, "=SUM(A2:B2)|3.5", 1])).Show());

    [Fact]
    public void Workbook_FormulaWithoutAValue_IsNoOpenEnd() => Refusal.Check(
        () => Samples.Read(Workbooks.Of(["lower", "upper"], [1, "=A2+1"])), "data.csv:2", "'=A2+1'");

    [Fact]
    public void Workbook_ErrorOnAnotherSheet_DoesNotMatter() => Assert.Equal("1+", Samples.Read(
        Workbooks.OfSheets([["lower", "upper"], [1, null]], [[1], [1, "#N/A"]])).Show());

    [Theory]
    [InlineData("id,time,status\nA1,1,1\n#17,2,0\n", "1 2+", "read as data")]
    [InlineData("id,time,status\n#1,1,1\n#2,2,0\n", "1 2+", "read as data")]
    [InlineData("id time status\n#1 1 1\n#2 2 0\n", "1 2+", "read as data")]
    [InlineData("id,time,status\n1,1,1\n######,2,0\n", "1 2+", "read as data")]
    [InlineData("id,time,status\nA1,1,1\n#A2,2,0\n", "1", "left out as a comment")]
    [InlineData("time,status\n1,1\n#2,0\n", "1", "left out as a comment")]
    [InlineData("time\n1\n# censored:\n2\n", "1 2", "left out as a comment")]
    [InlineData("#1.5\n2\n", "2", "left out as a comment")]
    [InlineData("######\n# pumps\n######\n1\n2\n", "1 2", "")]
    [InlineData("#v2\n#run 3\ntime,status\n1,1\n", "1", "")]
    [InlineData("#,time,status\n1,5,1\n", "5", "")]
    public void LinesThatStartWithAHash(string text, string sample, string note) => Check(text, sample, note);

    [Theory]
    [InlineData("X,days,status\n1,120,1\n2,340,0\n3,95,1\n", "95 120 340+", "'days' is read as the time")]
    [InlineData("X,dauer,status\n1,120,1\n2,340,0\n3,95,1\n", "95 120 340+", "'dauer' is read as the time")]
    [InlineData("X.1,X,days,status\n1,1,120,1\n2,2,340,0\n3,3,95,1\n", "95 120 340+", "'days' is read as the time")]
    [InlineData("X,x\n1,120\n2,340\n3,95\n", "95 120 340", "")]
    [InlineData("X,time\n7,120\n2,340\n", "120 340", "")]
    [InlineData("...1,time\n1,120\n2,340\n", "120 340", "")]
    [InlineData("x,status\n1,1\n2,1\n3,0\n", "1 2 3+", "looks like row numbers")]
    [InlineData("X,status\n12,1\n7,0\n", "7+ 12", "")]
    [InlineData("\"time\" \"status\"\n\"7\" 1.5 1\n\"2\" 2.5 0\n", "1.5 2.5+", "")]
    [InlineData("\"time\",\"status\"\n\"7\",1.5,1\n\"2\",2.5,0\n", "1.5 2.5+", "")]
    [InlineData("\"time\";\"status\"\n\"7\";1,5;1\n\"7.1\";2,5;0\n", "1.5 2.5+", "")]
    [InlineData("\"time\" \"status\"\n\"pump A\" 1.5 1\n", "1.5", "")]
    [InlineData("\"x\"\n\"7\" 150\n\"2\" 250\n", "150 250", "")]
    [InlineData("\"lower\"\t\"upper\"\n\"7\"\t1\t2\n\"2\"\t3\t\n", "1..2 3+", "")]
    [InlineData("time\tstatus\n7\t1.5\t1\n2\t2.5\t0\n", "1.5 2.5+", "R's row name")]
    [InlineData("  days status\n7  1.5      1\n2  2.5      0\n", "1.5 2.5+", "R's row name")]
    public void RowNamesOfR(string text, string sample, string note) => Check(text, sample, note);

    [Theory]
    [InlineData("time\n100 103\n104 105\n", 2, "columns or a list")]
    [InlineData("time\n1 200\n2 340\n3 560\n", 2, "columns or a list")]
    [InlineData("time\n120,340,560\n780,990,100\n", 2, "one number or several")]
    [InlineData("950 990 1 050 1 200.5 7\n", 1, "one number or several")]
    [InlineData("950, 1 200, 1 300\n", 1, "one number or several")]
    [InlineData("time,status\n100 103 104,1\n", 2, "one number or several")]
    [InlineData("time,status (0=alive, 1=dead, 2=transplant)\n1,1\n2,2\n", 3, "does not say")]
    [InlineData("time,status (1=failed, 0=left censored)\n1,1\n2,0\n", 3, "does not say")]
    [InlineData("time,status (1=censored)\n1,1\n2,9\n", 3, "does not say")]
    [InlineData("time\n10\n20\n35\n40\n45\n150\n", 7, "is the sum")]
    [InlineData("unit,time\nA,10\nTotal,77\nB,20\nC,5\n", 3, "sums up others")]
    [InlineData("time\n1\n######\n2\n", 3, "too narrow")]
    [InlineData("######\n2\n", 1, "too narrow")]
    [InlineData("time,status\n1,1\n######,0\n", 3, "not a finite number")]
    [InlineData("lower,upper\n1,2\n3,#N/A\n", 3, "spreadsheet's error")]
    [InlineData("lower,upper\n1,2\n#N/A,3\n", 3, "spreadsheet's error")]
    [InlineData("1.5,1\ntime,status\n2.5,0\n", 1, "stands above line 2")]
    [InlineData("time\tstatus\t\n7\t1\t0\n5\t0\t1\n", 2, "3 values")]
    public void Doubt_IsRefused(string text, int line, string cause) =>
        Refusal.Check(() => Samples.Read(text), $"data.csv:{line}", cause);

    [Theory]
    [InlineData("time,status (1=zensiert)\n1,1\n", "is marked '1=zensiert'")]
    [InlineData("time,status (censored)\n1,1\n", "is marked 'censored'")]
    [InlineData("time,status (dead/alive)\n1,1\n", "is marked 'dead/alive'")]
    [InlineData("Pumps (1 = censored)\ntime,status\n1,1\n", "line 1 says the opposite")]
    [InlineData("time,status\n1,1\n# 0 means failed\n", "line 3 says the opposite")]
    [InlineData("lower (days),upper (weeks)\n1,2\n", "in days and the upper ends in weeks")]
    [InlineData("lower,upper\nh,days\n1,2\n", "in hours and the upper ends in days")]
    [InlineData("time,unit\n1,h\n2,days\n", "in hours and days")]
    [InlineData("time,count (cumulative)\n1,2\n", "is marked 'cumulative'")]
    [InlineData("time,time2,status\n1,2,1\n", "each row is a period")]
    [InlineData("time,time2\n1.5,2.5\n", "each row is a period")]
    [InlineData("start,time,status\n1,2,1\n", "each row is a period")]
    [InlineData("X,days,status\n7,120,1\n2,340,0\n7,95,1\n", "could each be the time")]
    [InlineData("X,dauer,status\n7,120,1\n2,340,0\n", "could each be the time")]
    [InlineData("x,hours\n0.5,120\n", "could each be the time")]
    [InlineData("time,no\n1,2\n2,2\n", "may hold a status")]
    [InlineData("time,obs\n1,1\n2,0\n3,1\n", "may hold a status")]
    [InlineData("Remission times\n1.5 2.5\n3.5 4.5\n", "title above a list")]
    [InlineData("Patient lifetimes\n1.5 2.5\n3.5 4.5\n", "title above a list")]
    [InlineData("Survival time, in days\n1.5, 2.5\n3.5, 4.5\n", "title above a list")]
    [InlineData("time,cens\n1,1\n", "both ways round")]
    [InlineData("a,b\n1.5,2.5\n", "a data file has")]
    [InlineData("time,time\n1,2\n", "could each be the time")]
    [InlineData("status\n1\n0\n", "but no time")]
    public void RefusalOfAHeader_GivesItsCause_AndMentionsColumns(string text, string cause)
    {
        Refusal.Check(() => Samples.Read(text), "data.csv", cause);
        Refusal.Check(() => Samples.Read(text), "data.csv", "'columns'");
    }

    private static void Check(string text, string sample, string note)
    {
        var notes = new List<string>();
        Assert.Equal(sample, Samples.Read(text, notes).Show());
        if (note is "")
        {
            Assert.Empty(notes);
        }
        else
        {
            Assert.Contains(note, string.Join('\n', notes));
        }
    }
}
