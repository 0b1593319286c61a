// Reading tables as people and spreadsheets lay them out.
#include <string>
#include <utility>
#include <vector>

#include "support/catch.hpp"
#include "support/io_text.hpp"

namespace table_reader_test {

using namespace io_text;

TEST_CASE("Titles, headers, labels and separators do not change the points", "[io]") {
  for (const char* text : {
           "0.5,1\n-2,1234.25\n7,0\n",
           "Survey 12, north field\n\nx,y\nm,m\n0.5,1\n,\n-2,1234.25\n7,0\n,,\n",
           "Polygon 1\n  0.5   1\n -2  1234.25\n  7   0   # last\n",
           "sep=;\nx;y\n0,5;1\n-2;1234,25\n7;0\n",
           "0,5;1;\n-2;1.234,25;\n7;0;\n",
           "0,5;1\n-2;1 234,25\n7;0\n",
           "0.5;1\n-2;1'234.25\n7;0\n",
           "0,5 1\n-2 1234,25\n7 0\n",
           "0,5\t1\n-2\t1234,25\n7\t0\n",
           "0.5\t\t1\n-2\t1234.25\n7\t\t\t0\n",
           "\"0,5\",\"1\"\n\"-2\",\"1234,25\"\n\"7\",\"0\"\n",
           "0.5, 1\n-2, \"1,234.25\"\n7, 0\n",
           "name,x,y\nA,0.5,1\n\"B, the \"\"far\"\" one\",-2,1234.25\n3,7,0\n",
           "Point 1\t0.5\t1\nPoint 2\t-2\t1234.25\nPoint 3\t7\t0\n",
           "0.5 1 a\n-2 1234.25 b\n7 0\n",
           "begin,0.5,1\nmiddle,-2,1234.25\nend,7,0\n",
           "2024-01-05,0.5,1\n2024-01-06,-2,1234.25\n2024-01-09,7,0\n",
           "Point ID,x,y\n101,0.5,1\n205,-2,1234.25\n17,7,0\n",
           "x,y,id\n0.5,1,9\n-2,1234.25,4\n7,0,1\n",
           "Punkt,x,y\n1,0.5,1\n2,-2,1234.25\n3,7,0\n",
           "#,x,y\n1,0.5,1\n2,-2,1234.25\n3,7,0\n",
           "# id x y\n1 0.5 1\n2 -2 1234.25\n3 7 0\n",
           ",x,y\n0,0.5,1\n1,-2,1234.25\n2,7,0\n",
           ",0,1\n0,0.5,1\n1,-2,1234.25\n2,7,0\n",
           "\"x\" \"y\"\n\"1\" 0.5 1\n\"2\" -2 1234.25\n\"3\" 7 0\n",
           ",,x,y\n,,0.5,1\n,,-2,1234.25\n,,7,0\n",
           "name,x,y\nA,0.5,1\nB,-2,1234.25\nC,7,0\nTotal,5.5,1235.25\n",
           "```\n| x | y |\n|---|---|\n| 0.5 | 1 |\n| -2 | 1234.25 |\n| 7 | 0 |\n```\n",
           "[[0.5, 1],\n [-2, 1234.25],\n [7, 0]]\n",
           "\"x,y\"\n\"0.5,1\"\n\"-2,1234.25\"\n\"7, 0\"\n",
           "(0.5, 1)\n(-2, 1234.25)\n(7, 0)\n",
           "colour,x,y\n#00ff7f,0.5,1\n#2,-2,1234.25\nnavy,7,0\n",
           "mach number,load\n0.5,1\n-2,1234.25\n7,0\n",
           ",Unnamed: 0,x,y\n0,4,0.5,1\n1,9,-2,1234.25\n2,3,7,0\n",
           "0,1\n0.5,1.0\n-2.0,1234.25\n7.0,0.0\n",
           "1. 0.5 1\n2. -2 1234.25\n3. 7 0\n",
           "x (m),y (m),r,g,b,class\n0.5,1,9,9,9,2\n-2,1234.25,0,0,0,2\n7,0,255,0,0,5\n",
           "1/2,1\n-2,1.23425E+03\n+7,-0.0\n",
       }) {
    CAPTURE(text);
    CHECK(meaning(text) == "point (0.5, 1)\npoint (-2, 1234.25)\npoint (7, 0)\n");
  }
}

TEST_CASE("What is left out of a table is named", "[io]") {
  CHECK(notes("Run 7\nname,x\nA,1\nB,2\nSum,3\n") ==
        "input: column 1 is taken as labels; --columns chooses others\n"
        "input:5: 'Sum,3' sums up other rows, and is left out\n");
  CHECK(has(notes("Polygon 1\n0 1\n5 2\n"), "input:1: 'Polygon 1' is taken as a title"));
  CHECK(has(notes("0,1,2\n0.5,1,1\n2,2.5,2\n"), "--skip 1"));
  CHECK(notes("x,y\n0,1\n5,2\n").empty());
}

TEST_CASE("A table is exact until it has a decimal", "[io]") {
  CHECK(meaning("1/3,2\n5,7\n") == "point (1/3, 2)\npoint (5, 7)\n");
  CHECK(meaning("1/4,2\n1/8,0.5\n") == "point (0.25, 2)\npoint (0.125, 0.5)\n");
  CHECK(meaning("0,1;2\n", exactly()) == "point (1/10, 2)\n");
  std::string whole;
  for (int i = 0; i < 1000; ++i) whole += "7;8\n";
  CHECK(has(meaning(whole + "0,5;1\n"), "point (7, 8)\npoint (0.5, 1)\n"));
  CHECK(has(refusal(whole + "1.500;1\n"), "input:1001: the mark in '1.500'"));
}

TEST_CASE("Tables hold inequalities, rays and lines too", "[io]") {
  CHECK(meaning("a1,a2,relation,b\n1,2,<=,3\n1,0,=,1\n0,1,\xe2\x89\xa5,-4\n") ==
        "x1 + 2 x2 <= 3\n-x2 <= 4\nx1 = 1\n");
  CHECK(meaning("kind,x1\nray,1\npoint,2\nline,3\n") == "point (2)\nray (1)\nline (3)\n");
  io::ReadOptions options;
  options.inequalities = true;
  CHECK(meaning("1 2 3\n", options) == "x1 + 2 x2 <= 3\n");
  CHECK(has(refusal("1,<=,2,3\n"), "then the relation, then one number"));
  CHECK(has(refusal("1,<=,2\n1,<=,3\n1,<,2\n"), "input:3: column 2 must be"));
}

TEST_CASE("An ambiguous table names the option that settles it", "[io]") {
  io::ReadOptions options;
  const std::string counted = "1,1,1\n2,4,8\n3,9,27\n4,16,64\n";
  CHECK(has(refusal(counted), "use --columns 2-3 or --columns 1-3"));
  CHECK(has(meaning("x,y,z\n" + counted), "point (4, 16, 64)"));
  options.columns = {2, 1};
  CHECK(has(meaning(counted, options), "point (64, 16)"));
  options.columns = {3};
  CHECK(has(refusal(counted, options), "no column 4"));

  options = {};
  CHECK(meaning("1,250;2\n") == "point (1.25, 2)\n");
  CHECK(meaning("1.250,2\n") == "point (1.25, 2)\n");
  CHECK(has(refusal("1.250;2\n"), "use --decimal point or --decimal comma"));
  CHECK(has(refusal("1,250\t2\n"), "use --decimal point or --decimal comma"));
  options.decimal_mark = io::DecimalMark::comma;
  CHECK(meaning("1.250;2\n", options) == "point (1250, 2)\n");
  options.decimal_mark = io::DecimalMark::point;
  CHECK(meaning("1.250;2\n", options) == "point (1.25, 2)\n");

  options = {};
  CHECK(has(refusal("12\n0 0 1\n1 0 0\n0 5 0\n"), "--skip 1"));
  options.skip_lines = 1;
  CHECK(meaning("12\n0 0 1\n", options) == "point (0, 0, 1)\n");
}

TEST_CASE("A faulty row is refused, even the first", "[io]") {
  const std::string rest = "3,4\n5,6\n7,9\n";
  for (const char* row : {"1,2x\n", "about 1,2\n", "1,NaN\n", "#N/A,2\n", ",2\n", "1\n", "1,2,3\n", "(1),2\n",
                          "1,2-\n", "1,2%\n"}) {
    CAPTURE(row);
    CHECK(has(refusal(row + rest), "input:1: column "));
    CHECK(has(refusal(rest + row), "input:4: column "));
  }
  CHECK(has(refusal("1,2 mm\n3,4 mm\n"), "'2 mm'"));
  CHECK(has(refusal("1\t\t3\n4\t5\t6\n7\t8\t8\n"), "input:1: column "));
  CHECK(has(refusal("x,y,z\n1,2,\n5,4,\n"), "the column 'z' is empty"));
  CHECK(has(refusal("0,5;1\n0,25;2\n0.5;3\n"),
            "input:3: column 1 has '0.5', but the decimal mark is taken to be a comma"));
  CHECK(has(refusal("x,y\n"), "no rows of numbers"));
  CHECK(has(refusal<facetry::LimitExceeded>(replaced(std::string(20'000, '.'), ".", "7,")), "the dimension"));
}

TEST_CASE("What could be data is never taken for a label, a comment or a title", "[io]") {
  const std::vector<std::pair<std::string, std::string>> tables = {
      {"name,x,y\n% fat,5,5\nb,1,0\nc,0,1\n", "--comments"},
      {"name,x,y\n#a,5,5\nb,1,0\nc,0,1\n", "--comments"},
      {"0,1,2\n5,5,1\n7,5,2\n", "--no-header"},
      {"atomic number,mass\n1,1.008\n2,4.003\n", "--columns 2 or --columns 1-2"},
      {"time,x,y\n0,5,5\n1,7,5\n2,5,7\n", "--columns 2-3 or --columns 1-3"},
      {"name,x,y\na,4,0\nb,2,4\ntotal,9,9\n", "not the sum or mean"},
      {"1,0,>,4\n0,1,>,2\n", "strict"},
      {"x,y,rel,b\n1,0,up to,4\n0,1,from,2\n", "may give the relations"},
      {"1,0,&lt;=,4\n0,1,&gt;=,2\n", "has a relation"},
      {"G 1 0 4\nL 0 1 2\n", "relations or labels"},
      {"4,-,2\n5,+,3\n", "signs"},
      {"b,a1,a2\n4,1,0\n2,0,1\n", "--inequalities --columns 2-3,1"},
      {"a1,a2,relation\n4,1,<=\n2,0,<=\n", "right side is missing"},
      {"1,0,less than,4\n0,1,greater than,2\n", "may give the relations"},
      {"1,0,U,4\n0,1,L,2\n", "may give the relations"},
      {"a1,a2,b,type\n1,0,4,lower\n1,1,2,upper\n", "may give the relations"},
      {"a1,a2,lb,ub\n4,0,1,2\n", "not acted on"},
      {"nx,ny,offset\n1,0,-4\n", "--inequalities"},
      {"4 1/2 x <= 3\n", "part of a term"},
      {"V 4 0\nR 0 1\n", "rays"},
      {"x,y\n4,5,2,5\n", "2 names for 4 columns"},
      {"Halfspaces\n4 0 1\n0 4 1\n", "--inequalities"},
      {"# A x <= b\n4 0 1\n0 4 1\n", "--inequalities"},
      {"x,y,type\n4,0,point\n0,4,direction\n", "may mark rays"},
      {"P1: 4, 0\nP2: 7, 2\n", "numbers within"},
      {"A 4, 0\nB 7, 2\n", "numbers within"},
      {"id,shape\n1,POINT (4 2)\n2,POINT (3 4)\n", "numbers within"},
      {"lat,alt\nN48.1,3\nS10.2,4\n", "numbers within"},
      {"x,0,4,0,5\ny,0,0,4,5\n", "each point must be a row"},
      {"0,0 4,0 0,3\n", "several pairs"},
      {"x: 5 4 0 5\ny: 0 0 4 5\n", "each point must be a row"},
      {"w,price\n4,USD 3\n7,USD 12\n", "has amounts"},
      {"w;price\n4;R$ 3,50\n7;R$ -2\n", "has amounts"},
      {"w,price\n4,\xe2\x82\xb9 30\n7,\xe2\x82\xb9 12\n", "has amounts"},
      {"load,lit\n4,True\n7,False\n", "truth values"},
      {"nx,ny,d\n1,0,-4\n", "--inequalities"},
      {"a,4,0\nb,2,4\nc,1,3\n,7,7\n", "input:4: ',7,7' may be statistics"},
      {"a,4,0\nb,2,4\nc,1,3\nMax,4,4\n", "may be statistics"},
      {"a,4,0\nb,2,4\nc,1,3\nstd,1.5,2.1\n", "may be statistics"},
  };
  for (const auto& [text, cause] : tables) CHECK_THAT(refusal(text), mentions(cause));
  CHECK(meaning("1,0,G,4\n0,1,L,2\n1,1,\\le,9\n") == "-x1 <= -4\nx2 <= 2\nx1 + x2 <= 9\n");
  CHECK(meaning("c,1,0,>=,0\ntotal,1,1,<=,7\n") == "-x1 <= 0\nx1 + x2 <= 7\n");
  CHECK(meaning("first point of 2\n4 0\n7 1\n") == "point (4, 0)\npoint (7, 1)\n");
  CHECK(meaning("id,name,a1,a2,relation,b\n7,G,1,2,<=,3\n8,H,4,5,<=,6\n") ==
        "x1 + 2 x2 <= 3\n4 x1 + 5 x2 <= 6\n");
  CHECK(has(meaning("Ada,4,0\nBo,2,4\nCy,1,3\nMax,4,9\n,8,1\n"), "point (4, 9)\npoint (8, 1)\n"));
  CHECK(meaning("lot,w\nLot 3,4\nLot 12,7\n") == "point (4)\npoint (7)\n");
  CHECK(meaning("day,v\n1,5\n2,7\n") == "point (1, 5)\npoint (2, 7)\n");
  CHECK(has(notes("x,y,weight\n4,5,6\n"), "'weight', is taken as a coordinate too"));
}

TEST_CASE("A cloud gives x, y and z", "[io]") {
  io::ReadOptions options;
  options.name = "scan.xyz";
  for (const char* text :
       {"0.5 1 2 255 0 0\n4 3 2.5 0 9 0\n", "2\n0.5 1 2 0 0 1\n4 3 2.5 0 1 0\n",
        "2\nstep 7\nO 0.5 1 2\nH 4 3 2.5\n", "//R X Y Z Time\n9 0.5 1 2 7\n0 4 3 2.5 8\n"}) {
    CAPTURE(text);
    CHECK(meaning(text, options) == "point (0.5, 1, 2)\npoint (4, 3, 2.5)\n");
  }
  CHECK(has(refusal("8 0.5 1.0 2.0\n1 4.0 3.0 2.5\n", options), "--columns 2-4"));
}

TEST_CASE("A first row that may name the columns by numbers is not taken as a point", "[io]") {
  io::ReadOptions no_header;
  no_header.no_header = true;
  for (const char* text :
       {"2020,2021\n3,4\n8,1\n", "1995;2005;2010\n1500;2050;3100\n900;1700;2600\n",
        "region,2018,2019\nnorth,3,4\nsouth,8,1\n", "  2031  2032\n  0.25  7.50\n",
        "400,450,500\n3,4,1\n8,1,0\n2,2,9\n5,0,4\n", "5,6\n3.5,4.5\n8.0,1.5\n2.5,7.0\n5.5,9.5\n"}) {
    CHECK_THAT(refusal(text), mentions("may name the columns or be data; use --skip 1 or --no-header"));
    CHECK_NOTHROW(read(text, no_header));
  }
  CHECK_THAT(refusal("Sales\n2020,2021\n3,4\n"), mentions("--skip 2"));
  CHECK(meaning("| 10 | 25 |\n|---:|---:|\n| 3 | 4 |\n") == "point (3, 4)\n");
  CHECK(meaning("from,to\n2020,2021\n3,4\n") == "point (2020, 2021)\npoint (3, 4)\n");
  CHECK(meaning("1990,1994\n2001,1999\n") == "point (1990, 1994)\npoint (2001, 1999)\n");
  CHECK(has(meaning("2,4,6\n3,4,1\n8,1,0\n2,2,9\n5,0,4\n"), "point (2, 4, 6)"));
}

TEST_CASE("Under a comment that names the coordinates, the first row is a point", "[io]") {
  for (const std::string first : {"0 1", "2 5", "2020 2021"}) {
    const std::string text = "# x1 x2\n" + first + "\n0.5 1.5\n2.5 0.5\n3.5 7.5\n1.5 9.5\n8.5 0.5\n";
    CHECK(has(meaning(text), "point (" + replaced(first, " ", ", ") + ")\n"));
  }
}

TEST_CASE("A table that may be a cloud needs a flag", "[io]") {
  const auto with = [](const std::string& a, const std::string& b) {
    return "0.5 1 2 " + a + "\n4 3 2.5 " + b + "\n-1 0 7 " + a + "\n";
  };
  for (const std::string& text :
       {with("255 0 9", "1.2e2 7 7"), with("0.6 0 -0.8", "0 1 0"), with("0.2 0.2 1", "0.9 0.7 0.7"),
        with("-512 255 0 9", "17.5 7 7 7"), with("0 0 -1 9 9 9", "1 0 0 80 80 80")}) {
    CHECK_THAT(refusal(text), mentions("use --from xyz, or --columns 1-"));
    CHECK(meaning(text, from(io::Format::xyz)) == "point (0.5, 1, 2)\npoint (4, 3, 2.5)\npoint (-1, 0, 7)\n");
  }
  CHECK(has(meaning(with("2.5 0 9", "-1 7 7")), "point (4, 3, 2.5, -1, 7, 7)"));
}

}  // namespace table_reader_test
