import { render } from "preact";
import { App } from "./app.tsx";
import "./styles/base.css";
import "./styles/form.css";
import "./styles/report.css";
import "./styles/watch.css";

const root = document.getElementById("app");
if (root) render(<App />, root);
