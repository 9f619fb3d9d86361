import java.util.Random;

/** Simulates registry.csv: {@code java examples/Registry.java > examples/registry.csv}. */
class Registry {
    public static void main(String[] arguments) {
        System.out.println("region,year,cases,population");
        Random random = new Random(1);
        region(random, "north", 2_000_000, 2, 2008, -3);
        region(random, "south", 900_000, -1, 2008, -1);
        region(random, "west", 1_400_000, 0, 2013, 5);
    }

    /** The rate changes by one percentage a year up to the turn, and by another after it. Years vary by 3% besides. */
    static void region(Random random, String name, int people, double before, int turn, double after) {
        double rate = 60e-5;
        for (int year = 1995; year <= 2024; year++) {
            long population = people + people / 200 * (year - 1995L);
            double mean = rate * population * (1 + 0.03 * random.nextGaussian());
            int cases = -1;
            for (double time = 0; time < mean; time -= StrictMath.log(random.nextDouble())) {
                cases++;
            }
            System.out.println(name + "," + year + "," + cases + "," + population);
            rate *= 1 + (year < turn ? before : after) / 100;
        }
    }
}
