namespace Tori.Solvers.Studies;

/// <summary>The order in which a study does its work.</summary>
internal enum Stage
{
    /// <summary>First, so that cycles can recognise the Hopf point at their far end.</summary>
    Equilibria,

    Orbits,

    Curves,

    /// <summary>Looking for what is not yet known, once all that is known has been followed.</summary>
    Search,

    Tori,
}

/// <summary>The jobs of a study that wait. Those of one stage run by rank, and then in the order in which they came.</summary>
internal sealed class WorkQueue(Findings findings)
{
    private readonly List<Job> jobs = [];

    /// <summary>If the job fails, the study records the complaint with the reason, and goes on.</summary>
    public void Add(Stage stage, string complaint, Action work, double rank = 0)
    {
        int before = jobs.FindLastIndex(job => job.Stage < stage || (job.Stage == stage && job.Rank <= rank));
        jobs.Insert(before + 1, new(stage, rank, complaint, work));
    }

    /// <summary>
    /// Runs the jobs, and those that they add. Once the point that the study was to stop at is found, only its tori
    /// are still wanted.
    /// </summary>
    public void Run()
    {
        while (jobs.Count > 0)
        {
            var job = jobs[0];
            jobs.RemoveAt(0);
            if (!findings.IsDone || job.Stage == Stage.Tori)
                findings.Attempt(job.Complaint, job.Work);
        }
    }

    /// <summary>Drops all that waits.</summary>
    public void Clear() => jobs.Clear();

    private sealed record Job(Stage Stage, double Rank, string Complaint, Action Work);
}
