using System.Globalization;

namespace Tori.Benchmarks;

/// <summary>A stretch of branch that Tori and AUTO-07p both follow, and the answers on it.</summary>
internal sealed record AutoJob(string Name, string Parameter, double From, double To)
{
    public static readonly AutoJob[] All =
    [
        ToTorusPoint(new("circuit", "nu", -0.9, -0.55), -0.59575050541),
        ToTorusPoint(new("lorenz-84", "g", 0, 2.5), 1.67670672073),
        ToTorusPoint(new("forced-van-der-pol", "lam", 0, 0.8), 0.549810997628),
        ToLastStep(new("brusselator-32", "len", 0.4, 0.58339049337), 3.0648391906),
        ToLastStep(new("brusselator-64", "len", 0.4, 0.58647070084), 3.068843365),
        new("plant", "gi", 10, 50)
        {
            IsInRepository = true,
            Options = ["--max-period", "10000"],
            Call = study => study.WithMaxPeriod(10000).Orbits(),
            // The end is AUTO's with NTST = 100 to 800 and NCOL = 7. Tori's at a tolerance of 1e-12 is 5e-9 less.
            Answers = [AutoAnswer.CycleFold(27.66372424287), AutoAnswer.End(27.590988167)],
        },
        new("oregonator", "f", 0.2, 3)
        {
            IsInRepository = true,
            Options = ["--at", "1"],
            Call = study => study.Orbits(1),
            // AUTO stops at f = 2.395, just short of the Hopf point, where its cycles would collapse.
            Answers =
            [
                AutoAnswer.MarkedPeriod(6.4756494029),
                AutoAnswer.Reaches(2.3951571608) with { Tolerance = 2e-4 },
            ],
            // AUTO takes over a minute.
            Rounds = 1,
        },
    ];

    /// <summary>Whether the job's files are in benchmarks/jobs, and not in a folder that the user names.</summary>
    public bool IsInRepository { get; private init; }

    /// <summary>What the library is asked, once the parameter and its range are set.</summary>
    public Func<Study, Diagram> Call { get; private init; } = study => study.Orbits();

    public AutoAnswer[] Answers { get; private init; } = [];

    /// <summary>How many times each program is run.</summary>
    public int Rounds { get; private init; } = 5;

    /// <summary>How many library calls are timed.</summary>
    public int WarmRounds { get; private init; } = 5;

    /// <summary>The command line that does the same as <see cref="Call"/>.</summary>
    public string[] Command =>
        ["orbits", "model.ode", "--vary", $"{Parameter}={Text(From)}:{Text(To)}", "--search", "connected", "--json", .. Options];

    private string[] Options { get; init; } = [];

    private static AutoJob ToTorusPoint(AutoJob job, double value) => job with
    {
        Options = ["--until", "neimark-sacker"],
        Call = study => study.Until(PointType.NeimarkSacker).Orbits(),
        Answers = [AutoAnswer.TorusPoint(value) with { Tolerance = 1e-8 }],
        Rounds = 15,
        WarmRounds = 101,
    };

    /// <summary>The range ends where AUTO's last step does.</summary>
    private static AutoJob ToLastStep(AutoJob job, double period) => job with
    {
        Options = ["--at", Text(job.To)],
        Call = study => study.Orbits(job.To),
        Answers = [AutoAnswer.LastPeriod(period) with { Tolerance = 1e-8 }],
    };

    private static string Text(double number) => number.ToString("R", CultureInfo.InvariantCulture);
}
